//! Lattices in OpenFst's text form.

use deduct_formats::openfst::{Lattices, parse};
use deduct_tag::Lattice;

use crate::encodings::gzip;
use crate::errors;

const TEXT: &str = "7 900000000000 café 0.5\n3 -1e-1\n900000000000 3 <eps>\n7 3 1 Infinity\n7 5 x\n5 Infinity\n7\n";

fn expected() -> Lattice {
    let mut builder = Lattice::builder(7);
    builder.arc(7, 900_000_000_000, "café", 0.5).empty_arc(900_000_000_000, 3, 0.0);
    builder.arc(7, 3, "1", f64::INFINITY).arc(7, 5, "x", 0.0);
    builder.final_state(3, -0.1).final_state(7, 0.0);
    builder.build().unwrap()
}

#[test]
fn arcs_and_final_states_come_in_any_order() {
    assert_eq!(parse(TEXT).unwrap(), expected());
    assert_eq!(parse("2 Infinity\n0 2 a\n0").unwrap().start(), 2);
}

#[test]
fn a_file_is_read_however_it_was_saved() {
    let two = format!("\n{TEXT} \t\n\n{}", TEXT.trim_end());
    let utf16 = format!("\u{feff}{two}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let texts = [two.replace('\n', "\r\n"), two.replace(' ', "\t "), two.replace('é', "e\u{301}")];
    for bytes in texts.map(String::into_bytes).into_iter().chain([utf16, gzip(two.as_bytes())]) {
        let lattices: Result<Vec<_>, _> = Lattices::new(&bytes[..], "l").collect();
        assert_eq!(lattices.unwrap(), [expected(), expected()]);
    }
    let mut legacy = Lattices::new(&b"0 1 caf\xe9\n1"[..], "l");
    assert_eq!(legacy.next().unwrap().unwrap().arcs()[0].word(), Some("café"));
    assert_eq!(legacy.take_warnings().len(), 1);
}

#[test]
fn an_error_has_its_place_and_cause() {
    for (text, place, cause) in [
        ("0 1 a\n1 2 b\n 2 1 <eps>\n2", "3:2", "cycle"),
        ("0 0 a\n0", "1:1", "cycle"),
        ("\n0 1 a", "2:1", "no final state"),
        ("0 1 a\n1 Infinity", "1:1", "no final state"),
        ("0 1 a\n1\n1 0.5", "3:1", "line 2 has the final cost"),
        ("0 1 a\n1\n1 Infinity", "3:1", "line 2 has the final cost"),
        ("0 1 é b\n1", "1:7", "transducer"),
        ("0 1 5 5 0.5\n1", "1:7", "transducer"),
        ("0 1 a b 1 2\n1", "1:11", "too many fields"),
        ("0 a\n1", "1:3", "expected a cost"),
        ("0 -1 a", "1:3", "expected a state"),
        ("she sleeps", "1:1", "expected a state"),
        ("0 99999999999999999999 a", "1:3", "at most"),
        ("0 1 a NaN\n1", "1:7", "cannot be `NaN`"),
        ("0 1 a\n1 -Infinity", "2:3", "cannot be `-Infinity`"),
        ("0 1 a 1e999\n1", "1:7", "out of range"),
        ("0 1 a 0,5\n1", "1:7", "decimal point"),
        ("0 1 a 1.5,2.5,3_4\n1", "1:7", "Kaldi"),
        ("VERSION=1.0\nN=2 L=1", "1:1", "HTK"),
        ("# by a recogniser\n#\nVERSION=1.0\nN=2 L=1", "3:1", "HTK"),
        ("N=2 L=1\nI=0 t=0.00", "1:1", "HTK"),
        ("call-07 \n0 1 a 2.5,110.25,3_3\n1 0.5,0,", "1:1", "Kaldi archive"),
        ("0 1 7 12 2.5,110.25\n1", "1:10", "Kaldi"),
        ("((('a',1.0,1),),)", "1:1", "PLF"),
        ("# mine\n0 1 a\n1", "1:1", "no comments"),
        ("0\u{a0}1 a\n1", "1:1", "U+00A0"),
        ("0 1 a 1\u{202f}000\n1", "1:7", "U+202F"),
        (" \n", "1:1", "no lattice"),
        ("0\n\n0", "3:1", "a second one"),
    ] {
        let errors = errors(parse(text).unwrap_err());
        assert!(
            errors[0].starts_with(&format!("{place}: ")) && errors[0].contains(cause),
            "{errors:?}"
        );
    }
    let binary = Lattices::new(&b"\xd6\xfd\xb2\x7e\x06\0\0\0vector\n\n\0"[..], "l");
    let errors: Vec<_> = binary.map(Result::unwrap_err).collect();
    assert!(errors.len() == 1 && errors[0].message().contains("fstprint"), "{errors:?}");
}

#[test]
fn a_bad_lattice_is_one_error_and_the_next_is_read() {
    let mut lattices = Lattices::new(&b"0 1 a\nx\ny\n1\n\n0 1 \0\n1\n\n\n0 1 b\n1"[..], "l");
    let mut next = || (lattices.next().unwrap().map_err(|error| error.line()), lattices.line());
    assert_eq!(
        [next(), next(), next()],
        [(Err(2), 1), (Err(6), 6), (Ok(parse("0 1 b\n1").unwrap()), 10)]
    );
    assert!(lattices.next().is_none());
}

#[test]
fn only_spaces_and_tabs_part_fields() {
    for word in ["bus\u{a0}12", "a\u{3000}1", "\u{a0}", "a\u{c}2", "a\u{2028}"] {
        let lattice = parse(&format!("0\t1\t{word}\n1")).unwrap();
        assert_eq!((lattice.arcs()[0].word(), lattice.arcs()[0].cost()), (Some(word), 0.0));
    }
}

#[test]
fn numbers_that_may_mean_something_else_get_one_warning() {
    for (text, expected) in [
        ("0 1 the 3\n1 2 owl 41\n1 2 <eps> 0\n2 3 the 3\n3", Some((1, 9, "--acceptor"))),
        ("0 1 3 3\n1 2 41 41\n2", Some((1, 7, "--acceptor"))),
        ("2007\n0 1 a\n1", Some((1, 1, "Kaldi archive"))),
        ("0 1 a 3\n1 2 a 4\n2", None),
        ("0 1 a 3\n1 2 b 3\n2", None),
        ("0 1 a 3\n1 2 b 4.5\n2", None),
        ("0 1 a 3\n1 2 b\n2", None),
        ("0 1 a 0\n1", None),
        ("0\n0 1 a\n1", None),
    ] {
        let twice = format!("{text}\n\n{text}");
        let mut lattices = Lattices::new(twice.as_bytes(), "l");
        assert_eq!(lattices.by_ref().flatten().count(), 2);
        let warnings = lattices.take_warnings();
        assert_eq!(warnings.len(), usize::from(expected.is_some()), "{text}");
        for (warning, (line, column, cause)) in warnings.iter().zip(expected) {
            assert_eq!((warning.line(), warning.column()), (line, column));
            assert!(warning.message().contains(cause), "{warning}");
        }
    }
}
