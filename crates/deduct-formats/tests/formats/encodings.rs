//! Files as people save them.

use std::io::Read;

use deduct_formats::{Lines, Reader, dtag};
use flate2::Compression;
use flate2::read::GzEncoder;

use crate::{errors, folder};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// The same text, saved in many ways. Its only letter beyond ASCII is é.
pub fn variants(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    vec![
        text.trim_end().into(),
        marked.clone().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace('é', "e\u{301}").into(),
        text.chars().map(|c| c as u8).collect(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked.replace('\n', "\r\n"), u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
    ]
}

#[test]
fn a_grammar_is_the_same_however_it_was_saved() {
    let text = "start S\ntree café = (S \"café\")\n";
    for bytes in variants(text) {
        let loaded =
            Reader::new().read(folder(&[("g.dtag", &bytes)]).path().join("g.dtag")).unwrap();
        assert_eq!(dtag::write(loaded.grammar()), text);
        assert_eq!(
            loaded.warnings().len(),
            usize::from(bytes.ends_with(b"\xe9\")\n")),
            "only a guess earns a warning"
        );
    }
}

#[test]
fn mixed_encodings_are_refused() {
    let files = folder(&[("g.dtag", b"tree a = (S \"\xc3\xa9\")\ntree b = (S \"\xe9\")")]);
    let error = Reader::new().read(files.path().join("g.dtag")).unwrap_err();
    assert_eq!(
        errors(error),
        ["2:14: the file mixes UTF-8 with another encoding here; save all of it as UTF-8"]
    );
}

/// Delivers one byte at a time, as a slow pipe may.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.read(&mut buffer[..1])
    }
}

#[test]
fn lines_are_the_same_however_they_were_saved() {
    for bytes in variants("un café\n\nun thé\n") {
        let lines = Lines::new(Trickle(&bytes), "in")
            .map(|line| line.map(|line| (line.number(), line.text().to_owned())));
        assert_eq!(
            lines.collect::<Result<Vec<_>, _>>().unwrap(),
            [(1, "un café".into()), (2, String::new()), (3, "un thé".into())]
        );
    }
}

#[test]
fn one_bad_line_loses_no_other() {
    let lines: Vec<_> = Lines::new(&b"first line\n\xc3\xa9 \xff\nlast"[..], "in").collect();
    assert_eq!(
        lines[1].as_ref().unwrap_err().to_string().lines().next(),
        Some("in:2:3: error: the line mixes UTF-8 with another encoding here")
    );
    assert_eq!(lines[2].as_ref().unwrap().text(), "last");
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packed = Vec::new();
    GzEncoder::new(bytes, Compression::fast()).read_to_end(&mut packed).unwrap();
    packed
}

/// Each line's text, or else its error.
fn texts(input: impl Read) -> Vec<String> {
    let lines = Lines::new(input, "in");
    lines.map(|line| line.map_or_else(|e| e.message().into(), |line| line.text().into())).collect()
}

#[test]
fn gzipped_lines_are_unpacked() {
    for bytes in variants("un café\n\nun thé\n") {
        assert_eq!(texts(Trickle(&gzip(&bytes))), ["un café", "", "un thé"]);
    }
    let joined = [gzip(b"a\nb"), gzip(b""), gzip(b"c\nd")].concat();
    assert_eq!(texts(&joined[..]), ["a", "bc", "d"]);
}

#[test]
fn damaged_gzip_ends_in_one_error() {
    let mut packed = gzip(b"first line\nsecond");
    let checksum = packed.len() - 8;
    assert_eq!(
        texts(&packed[..checksum]),
        ["first line", "cannot read: the gzip data is cut short"]
    );
    packed[checksum] ^= 1;
    let lines = texts(&packed[..]);
    assert!(lines.len() == 2 && lines[1].contains("the gzip data is damaged"), "{lines:?}");
}

#[test]
fn other_archives_are_named_and_give_no_lines() {
    let mut tar = vec![0; 512];
    tar[..5].copy_from_slice(b"a.txt");
    tar[257..262].copy_from_slice(b"ustar");
    let archives: [(&[u8], &str); 6] = [
        (b"BZh91AY&SY\na\n", "bzip2"),
        (b"\xfd7zXZ\0\0\x04\na\n", "xz"),
        (b"\x28\xb5\x2f\xfd\x04\x58\x01\x01\na\n", "zstd"),
        (b"PK\x03\x04\x14\0\0\0\na\n", "zip"),
        (&gzip(&tar), "tar"),
        (&gzip(&gzip(b"a\n")), "gzip"),
    ];
    for (bytes, name) in archives {
        let lines = texts(bytes);
        assert!(lines.len() == 1 && lines[0].contains(name), "{name}: {lines:?}");
    }
}

#[test]
fn a_declared_encoding_holds_or_gets_a_warning() {
    let cases: [(&str, &[u8], &str, Option<&str>); 9] = [
        ("GB2312", b"\xd6\xd0", "中", None),
        ("euc_kr", b"\xb0\xa1", "가", None),
        ("ISO-2022-JP", b"\x1b$B$\"\x1b(B", "あ", None),
        ("UTF-8", "é".as_bytes(), "é", None),
        ("latin-1", b"a", "a", None),
        ("GB2312", b"\xd1\xa7", "ѧ", Some("UTF-8")),
        ("ISO-8859-1", "é".as_bytes(), "é", Some("UTF-8")),
        ("UTF-8", b"\xe9", "é", Some("windows-1252")),
        ("cp437", b"\xe9", "é", Some("windows-1252")),
    ];
    for (declared, bytes, word, used) in cases {
        let open = |kind| format!("<node type='{kind}'><narg><fs><f name='cat'><sym value='");
        let head = format!(
            "<?xml version='1.0' encoding='{declared}'?><grammar><entry name='t'>\
             <family>t</family><tree>{}S'/></f></fs></narg>{}",
            open("std"),
            open("lex")
        );
        let tail = b"'/></f></fs></narg></node></node></tree></entry></grammar>";
        let files = folder(&[("g.xml", [head.as_bytes(), bytes, tail].concat())]);
        let loaded = Reader::new().read(files.path().join("g.xml")).unwrap();
        assert_eq!(loaded.grammar().vocabulary().collect::<Vec<_>>(), [word]);
        assert_eq!(loaded.warnings().len(), usize::from(used.is_some()), "{declared}");
        for (warning, used) in loaded.warnings().iter().zip(used) {
            let expected = format!("the encoding `{declared}`, but is read as {used},");
            assert!(warning.column() == 31 && warning.message().contains(&expected), "{warning}");
        }
    }
}

#[test]
fn a_start_label_is_composed_like_the_grammar() {
    let loaded = Reader::new().with_start(["E\u{301}"]).read_text("S -> 'a'\nE\u{301} -> 'b'");
    assert_eq!(loaded.unwrap().grammar().start_labels(), ["É"]);
}
