//! No output destroys an input, or a file of another kind.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use crate::Folder;

const FILES: [(&str, &str); 6] = [
    ("g.tag", "#include 'empty.txt'\ntree t: S { A+ }\nword 'a': t\n"),
    ("g.dtag", "tree t = (S \"a\")"),
    ("s.txt", "a\n"),
    ("empty.txt", ""),
    ("thesis.html", "<!DOCTYPE html>\n<html lang=\"en\">\n<title>Mine</title>\n"),
    ("bad.txt", "a\nb\0\n"),
];

impl Folder {
    /// The exit status of a shell command.
    fn shell(&self, command: &str) -> i32 {
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("deduct() {{ \"$0\" \"$@\"; }}; {command}")]);
        shell.arg(env!("CARGO_BIN_EXE_deduct")).current_dir(&self.0);
        shell.output().unwrap().status.code().unwrap()
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }
}

#[test]
fn inputs_and_other_files_are_kept() {
    let folder = Folder::with(&FILES);
    assert_eq!(folder.shell("ln empty.txt hard && ln -s empty.txt soft"), 0);
    assert_eq!(folder.shell("deduct check -g g.tag"), 0);
    for command in [
        "parse -g g.dtag --html s.txt",
        "parse -g g.dtag --html thesis.html s.txt",
        "parse -g g.dtag --html g.dtag s.txt",
        "parse -g g.dtag --html ./s.txt s.txt",
        "parse -g g.dtag --html hard empty.txt",
        "parse -g g.dtag --html soft empty.txt",
        "parse -g g.dtag --html empty.txt < soft",
        "parse -g g.tag --html empty.txt s.txt",
        "parse -g g.dtag s.txt >> s.txt",
        "parse -g g.dtag < s.txt >> s.txt",
        "test -g g.dtag s.txt >> s.txt",
        "trace -g g.dtag < s.txt >> s.txt",
        "supertags empty.txt >> hard",
        "convert -g g.dtag >> g.dtag",
    ] {
        assert_eq!(folder.shell(&format!("deduct {command}")), 2, "{command}");
        FILES.iter().for_each(|(name, text)| assert_eq!(folder.read(name), *text, "{command}"));
    }
}

#[test]
fn a_page_replaces_a_page_or_an_empty_file_and_goes_to_a_device() {
    let folder = Folder::with(&FILES);
    assert_eq!(folder.shell("ln -s linked.html link && chmod 640 empty.txt"), 0);
    for page in ["page.html", "page.html", "empty.txt", "link", "/dev/null"] {
        assert_eq!(folder.shell(&format!("deduct parse -g g.dtag --html {page} s.txt")), 0);
    }
    for page in ["page.html", "empty.txt", "linked.html"] {
        assert!(folder.read(page).ends_with("</section>\n</body>\n</html>\n"), "{page}");
    }
    let mode = |name| folder.0.path().join(name).metadata().unwrap().permissions().mode() & 0o777;
    assert_eq!((mode("empty.txt"), mode("page.html")), (0o640, mode("s.txt")));
    assert_eq!(folder.shell("deduct parse -g g.dtag --html page.html page.html"), 2);
}

#[test]
fn a_failed_run_leaves_the_old_page() {
    let folder = Folder::with(&FILES);
    assert_eq!(folder.shell("deduct parse -g g.dtag --html page.html empty.txt"), 0);
    let old = folder.read("page.html");
    for corpus in ["missing.txt", "bad.txt", "."] {
        assert_eq!(folder.shell(&format!("deduct parse -g g.dtag --html page.html {corpus}")), 2);
        assert_eq!(folder.read("page.html"), old, "{corpus}");
    }
    assert_eq!(fs::read_dir(&folder.0).unwrap().count(), FILES.len() + 1);
}
