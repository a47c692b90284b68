//! The XMG reader.

use deduct_formats::{Loaded, ReadError, Reader, dtag};

use crate::encodings::variants;
use crate::{errors, folder};

const GRAMMAR: &str = r#"<?xml version="1.0" encoding="iso-8859-1"?>
<!DOCTYPE mcgrammar SYSTEM "missing.dtd,xml">
<grammar>
<entry name="été"><family>verb</family>
  <tree><node type="nadj"><narg><fs coref="@AVM1"><f name="cat"><sym value="s"/></f><f name="m"><sym value="ind"/></f>
      <f name="bot"><fs><f name="m"><sym varname="@M"/></f></fs></f></fs></narg>
    <node type="std" name="Subj"><narg><fs><f name="cat"><sym value="np"/></f>
      <f name="top"><fs><f name="n"><vAlt coref="@N"><sym value="sg"/><sym value="pl"/></vAlt></f></fs></f></fs></narg></node>
    <node type="anchor"><narg><fs><f name="cat"><sym value="v"/></f><f name="m"><sym varname="@M"/></f><f name="once"><sym varname="@O"/></f></fs></narg></node>
    <node type="nadjcoanc" name="Prt"><narg><fs><f name="cat"><sym value="p"/></f></fs></narg></node>
    <node type="lex"><narg><fs><f name="phon"><sym value="e"/></f></fs></narg></node>
    <node type="lex"><narg><fs><f name="cat"><sym value="!"/></f></fs></narg></node>
  </node></tree>
  <frame><fs/></frame><semantics><literal/></semantics>
  <interface><fs><f name="number"><sym varname="@N"/></f></fs></interface></entry>
<entry name="noun"><family>noun</family><tree><node type="anchor"><narg><fs><f name="cat"><sym value="np"/></f></fs></narg></node></tree></entry>
<entry name="never"><family>noun</family><tree><node type="std"><narg><fs><f name="cat"><sym value="s"/></f></fs></narg><node type="lex"/></node></tree></entry>
<entry name="empty"><tree/></entry>
</grammar>"#;

const LEMMAS: &str = r#"<mcgrammar><lemmas>
<lemma name="go" cat="v"><anchor tree_id="family[@name=verb]">
  <filter><fs><f name="number"><sym varname="@N"/></f></fs></filter>
  <equation type="top" node_id="Subj"><fs><f name="c"><sym value="nom"/></f></fs></equation>
  <coanchor node_id="Prt"><lex>on</lex><lex>off</lex></coanchor></anchor>
  <anchor tree_id="verb"/><anchor tree_id="noun"/><anchor tree_id="verbs"/></lemma>
</lemmas></mcgrammar>"#;

const MORPHS: &str = r#"<mcgrammar><morphs><morph lex="goes"><lemmaref name="go" cat="v"><fs><f name="n"><sym value="sg"/></f></fs></lemmaref></morph></morphs></mcgrammar>"#;

fn read(grammar: impl AsRef<[u8]>) -> Result<Loaded, ReadError> {
    let files = folder(&[
        ("g.xml", grammar.as_ref()),
        ("l.xml", LEMMAS.as_bytes()),
        ("m.xml", MORPHS.as_bytes()),
    ]);
    let path = |name| files.path().join(name);
    Reader::new()
        .with_start(["s"])
        .with_lemmas(path("l.xml"))
        .with_morphs(path("m.xml"))
        .read(path("g.xml"))
}

#[test]
fn three_files_become_a_grammar_however_they_were_saved() {
    let expected = r#"start s
tree été = (s@NA[m=ind][m=?M] np:Subj![n=?N, n=sg|pl] v+[m=?M, once=?O][m=?M, once=?O] p:Prt+@NA "" "!") & -interface-[number=?N]
tree noun = np+
family noun = noun
family verb = été
entry "go"/v Prt:"on" = <verb> & -interface-[number=?lemma.N] & Subj[c=nom]
entry "go"/v Prt:"off" = <verb> & -interface-[number=?lemma.N] & Subj[c=nom]
form "goes" = "go"/v[n=sg]
"#;
    for bytes in variants(GRAMMAR) {
        let is_as_declared = bytes.starts_with(b"<?") && str::from_utf8(&bytes).is_err();
        let loaded = read(bytes).unwrap();
        assert_eq!(dtag::write(loaded.grammar()), expected);
        let warnings = [
            "frames and semantics are skipped; only syntax is parsed (the first of 2)",
            "tree `never` is skipped: this tree has no anchor while others do, so no lemma can select it",
            "tree `empty` is skipped: this entry has no tree",
            "lemma `go` selects nothing here: no tree of `verb` gets one word for each co-anchor",
            "lemma `go` selects nothing here: no tree of `noun` has an anchor of category `v`",
            "no family is named `verbs`, so lemma `go` selects nothing here; did you mean `verb`?",
        ];
        let mut found: Vec<_> = loaded.warnings().iter().map(|warning| warning.message()).collect();
        if !is_as_declared {
            assert!(found.remove(0).starts_with("the file declares the encoding `iso-8859-1`"));
        }
        assert_eq!(found, warnings);
    }
}

#[test]
fn faults_have_their_place() {
    let first = |grammar: String| errors(read(grammar).unwrap_err()).remove(0);
    assert_eq!(
        errors(read(GRAMMAR.replace("nadjcoanc", "coancor")).unwrap_err())[..2],
        [
            "1:1: no initial tree has the start label `s` (initial trees have `np`)",
            "10:5: tree `été` is skipped: unknown type of node `coancor`; did you mean `coanchor`?"
        ]
    );
    assert_eq!(
        first(GRAMMAR.replace("</family>\n", "</famly>\n")),
        "4:31: this is not well-formed XML: expected 'family' tag, not 'famly'"
    );
    assert!(first(GRAMMAR.replace("grammar>", "mcset>")).contains("multi-component"));
    assert_eq!(first(MORPHS.into()), "1:1: this is an XMG morph file; it goes after --morphs");
    assert!(first("<grammar/>".into()).contains("no `entry` element"));
}

#[test]
fn entities_and_nesting_are_bounded() {
    let with_entity = |declaration: &str| {
        GRAMMAR
            .replace(r#"SYSTEM "missing.dtd,xml""#, &format!("[{declaration}]"))
            .replace("été", "&name;")
    };
    assert!(
        read(with_entity(r#"<!ENTITY name "&#233;t&#233;">"#))
            .unwrap()
            .grammar()
            .tree_named("été")
            .is_some()
    );
    assert!(
        errors(read(with_entity(r#"<!ENTITY a "x"><!ENTITY name "&a;&a;">"#)).unwrap_err())[0]
            .contains("an entity must be plain text")
    );
    assert!(
        errors(read(with_entity(r#"<!ENTITY name SYSTEM "m.xml">"#)).unwrap_err())[0]
            .contains("unknown entity")
    );
    assert!(
        errors(read("<a b='/>'>".repeat(100_000)).unwrap_err())[0]
            .contains("nested more than 400 deep")
    );
}
