//! The commands and grammars in the README and the manual.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Folder;

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn pages() -> impl Iterator<Item = String> {
    let manual = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = manual.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.chain([root().join("README.md")]).map(|path| fs::read_to_string(path).unwrap())
}

fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    page.split("```").skip(1).step_by(2).filter_map(move |block| block.strip_prefix(language))
}

#[test]
fn commands_print_what_the_docs_show() {
    let program = Path::new(env!("CARGO_BIN_EXE_deduct")).parent().unwrap();
    let path = format!("{}:{}", program.display(), std::env::var("PATH").unwrap());
    let (mut commands, mut pictures) = (0, 0);
    for page in pages() {
        let folder = Folder::with(&[]);
        std::os::unix::fs::symlink(root().join("examples"), folder.0.path().join("examples"))
            .unwrap();
        for example in blocks(&page, "console").flat_map(|block| block.split("\n$ ").skip(1)) {
            let (command, expected) = example.split_once('\n').unwrap_or((example, ""));
            let mut shell = Command::new("sh");
            shell.args(["-c", &format!("exec 2>&1; {command}")]).env("PATH", &path);
            let output = shell.current_dir(&folder.0).output().unwrap().stdout;
            assert_eq!(
                String::from_utf8(output).unwrap().trim_end(),
                expected.trim_end(),
                "{command}"
            );
            commands += 1;
        }
        if let Ok(picture) = fs::read_to_string(folder.0.path().join("parse.svg")) {
            assert_eq!(picture, fs::read_to_string(root().join("docs/parse.svg")).unwrap());
            pictures += 1;
        }
    }
    assert!(commands > 15 && pictures == 1);
}

#[test]
fn grammars_in_the_docs_are_read_without_warnings() {
    let pages: Vec<_> = pages().collect();
    let grammars: Vec<_> = pages.iter().flat_map(|page| blocks(page, "dtag")).collect();
    for grammar in &grammars {
        let checked = Folder::with(&[("g.dtag", grammar)]).run("check --grammar g.dtag", "");
        assert_eq!((checked.status, &*checked.err), (0, ""), "{grammar}");
    }
    assert!(grammars.len() >= 3);
}

#[test]
fn every_command_has_an_example_and_a_completion() {
    let folder = Folder::with(&[]);
    let (help, script) = (folder.run("--help", "").out, folder.run("completions bash", "").out);
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = listed.map_while(|line| line.split_whitespace().next());
    let names: Vec<_> = names.filter(|name| *name != "help").collect();
    for name in &names {
        let help = folder.run(&format!("{name} --help"), "").out;
        let (_, examples) = help.split_once("\nExample").expect(name);
        assert!(examples.contains(&format!("deduct {name}")) && script.contains(name), "{name}");
    }
    assert_eq!(names.len(), 13);
}

/// After a change to the rules: `deduct rules --schema NAME > crates/deduct-NAME/src/rules.txt`.
#[test]
fn each_front_page_shows_the_rules_that_run() {
    let names = deduct_parsers::schemata().iter().map(|schema| schema.name());
    for name in names.chain(["cfg", "supertag"]) {
        let shown = fs::read_to_string(root().join(format!("crates/deduct-{name}/src/rules.txt")));
        assert_eq!(
            shown.unwrap(),
            Folder::with(&[]).run(&format!("rules --schema {name}"), "").out
        );
        let latex = Folder::with(&[]).run(&format!("rules --schema {name} --output latex"), "").out;
        assert!(latex.contains("\\frac") && latex.ends_with("\\end{document}\n"), "{name}");
    }
}
