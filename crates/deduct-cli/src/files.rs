//! Keeping outputs from destroying inputs, or anyone's other files.

use std::fs::{self, File};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use same_file::Handle;

use crate::exit::{Failure, Status, tell};

/// As many links in a row as Linux follows.
const MOST_LINKS: usize = 40;

/// The files that this process reads. Standard input has no path.
static INPUTS: Mutex<Vec<Option<PathBuf>>> = Mutex::new(Vec::new());

/// Notes that the command reads `path`, or standard input. No output may be the same file.
pub fn reading(path: Option<&Path>) -> Result<(), Failure> {
    if Handle::stdout().is_ok_and(|stdout| is_same(path, &stdout)) {
        let cause = format!("{} is an input, so the output cannot go to the same file", name(path));
        return Err(Failure::new(Status::BadInput, cause));
    }
    INPUTS.lock().unwrap_or_else(PoisonError::into_inner).push(path.map(PathBuf::from));
    Ok(())
}

fn is_same(input: Option<&Path>, output: &Handle) -> bool {
    let input = match input {
        // Opening a named pipe a second time could wait for ever.
        Some(path) if !path.is_file() => return false,
        Some(path) => Handle::from_path(path),
        None => Handle::stdin(),
    };
    input.is_ok_and(|input| is_regular(&input) && input == *output)
}

fn name(input: Option<&Path>) -> String {
    input.map_or("standard input".into(), |path| path.display().to_string())
}

fn is_regular(handle: &Handle) -> bool {
    handle.as_file().metadata().is_ok_and(|metadata| metadata.is_file())
}

/// A kind of output.
pub struct Kind {
    pub name: &'static str,
    /// How every file of the kind begins.
    pub signature: &'static str,
}

/// A file that takes the place of the old one only when it is whole.
pub struct OutputFile {
    path: PathBuf,
    sink: Sink,
}

enum Sink {
    /// A device or a pipe, which has nothing to lose.
    Direct(Box<dyn Write>),
    /// A file without a name, so that an interrupted run leaves nothing behind.
    Spool { spool: File, target: PathBuf },
}

impl OutputFile {
    /// Refuses one of the inputs noted so far, and a file with contents of another kind.
    pub fn create(path: &Path, kind: &Kind) -> Result<Self, Failure> {
        let sink = Sink::open(path, kind).map_err(|error| unwritable(path, &error))?;
        Ok(Self { path: path.into(), sink })
    }

    pub fn write(&mut self, text: &str) -> Result<(), Failure> {
        match &mut self.sink {
            Sink::Direct(sink) => sink.write_all(text.as_bytes()).and_then(|()| sink.flush()),
            Sink::Spool { spool, .. } => spool.write_all(text.as_bytes()),
        }
        .map_err(|error| match error.kind() {
            io::ErrorKind::BrokenPipe => error.into(),
            _ => unwritable(&self.path, &error),
        })
    }

    /// Puts the file in its place, unless a run that failed would replace an older one.
    pub fn finish(self, status: Status) -> Result<(), Failure> {
        let Sink::Spool { spool, target } = &self.sink else { return Ok(()) };
        if status >= Status::BadInput && target.metadata().is_ok_and(|old| old.len() > 0) {
            self.abandon();
            return Ok(());
        }
        replace(target, spool).map_err(|error| unwritable(&self.path, &error))
    }

    /// Says that the file will not be written, so that an older one is not taken for this run's.
    pub fn abandon(&self) {
        if let Sink::Spool { .. } = self.sink {
            let path = self.path.display();
            tell(format_args!("note: {path} is not written, since the run did not end well"));
        }
    }
}

impl Sink {
    fn open(path: &Path, kind: &Kind) -> io::Result<Self> {
        match path.metadata() {
            Ok(old) if !old.is_file() => return Ok(Self::Direct(Box::new(File::create(path)?))),
            Ok(_) => {
                let old = Handle::from_path(path)?;
                may_replace(&old, kind)?;
                if Handle::stdout().is_ok_and(|stdout| stdout == old) {
                    return Ok(Self::Direct(Box::new(io::stdout())));
                }
                // Renaming would get round the file's own permissions.
                File::options().append(true).open(path)?;
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => {}
            Err(error) => return Err(error),
        }
        let target = follow_links(path);
        Ok(Self::Spool { spool: tempfile::tempfile_in(folder(&target))?, target })
    }
}

fn may_replace(old: &Handle, kind: &Kind) -> io::Result<()> {
    let inputs = INPUTS.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(input) = inputs.iter().map(Option::as_deref).find(|&input| is_same(input, old)) {
        return Err(io::Error::other(format!("it is an input ({})", name(input))));
    }
    // Twice the length has room for the line ends that Windows adds.
    let mut beginning = Vec::new();
    old.as_file().take(2 * kind.signature.len() as u64).read_to_end(&mut beginning)?;
    let is_empty = beginning.is_empty();
    beginning.retain(|&byte| byte != b'\r');
    if is_empty || beginning.starts_with(kind.signature.as_bytes()) {
        return Ok(());
    }
    let name = kind.name;
    Err(io::Error::other(format!("it exists, and is not {name}; remove it, or give another name")))
}

/// The file that `path` leads to, whether or not it exists yet.
fn follow_links(path: &Path) -> PathBuf {
    let next = |link: &PathBuf| Some(folder(link).join(link.read_link().ok()?));
    let chain = std::iter::successors(Some(path.to_path_buf()), next);
    chain.take(MOST_LINKS).last().unwrap_or_default()
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."))
}

fn replace(target: &Path, mut contents: &File) -> io::Result<()> {
    // `File::create_new` gives the permissions that the user expects, not a temporary file's.
    let mut new =
        tempfile::Builder::new().make_in(folder(target), |path| File::create_new(path))?;
    contents.rewind()?;
    io::copy(&mut contents, new.as_file_mut())?;
    if let Ok(old) = target.metadata() {
        fs::set_permissions(new.path(), old.permissions())?;
    }
    new.as_file().sync_all()?;
    new.persist(target)?;
    Ok(())
}

fn unwritable(path: &Path, error: &io::Error) -> Failure {
    Failure::new(Status::BadInput, format_args!("cannot write {}: {error}", path.display()))
}
