//! Tables as people and spreadsheets save them.

use pvd_formats::{ObjectOptions, Problem, read_objects};

use crate::{gzip, read, summary};

const CLEAN: &str = "id,x,y,radius\ncafé,1.5,-2,0.25\n";

#[test]
fn every_form_gives_the_clean_result() {
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let marked = format!("\u{feff}{CLEAN}");
    let mut files: Vec<Vec<u8>> = vec![
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        b"id,x,y,radius\ncaf\xe9,1.5,-2,0.25".into(),
        gzip(marked.as_bytes()),
        [gzip(&CLEAN.as_bytes()[..9]), gzip(&CLEAN.as_bytes()[9..])].concat(),
    ];
    files.extend(
        [
            "id;x;y;radius\r\ncafé;1,5;-2;0,25\r\n",
            "sep=;\nid;x;y;radius;a, b, c, d, e, f, g\ncafé;1.5;−2;0.25;",
            "id\tx\ty\tradius\ncafé\t1,5\t-2\t0,25",
            "id|x|y|radius\ncafé|1.5|-2|0.25",
            "Survey of 5\" pipes, May\n2024,,,\n\nid,x,y,radius\n,,,\ncafé,1.5,-2,0.25",
            "id, x, y, radius\n \"café\" , \"1.5\",\u{a0}-2 ,0.25",
            "id,x,y,radius\ncafé,\"1,5\",-2,\"0,25\"",
        ]
        .map(Vec::from),
    );
    for file in files {
        let set = read(&file).unwrap();
        assert_eq!(summary(&set), [("café", 1.5, -2.0, 0.25)], "{}", file.escape_ascii());
    }
}

#[test]
fn quotes_in_a_tsv_swallow_nothing() {
    let set =
        read("id\tx\tradius\n\"open\t1\t1\n5\"\t2\t1\n\"Big\" Al\t3\t1\n\"a \"\"b\"\"\"\t4\t1")
            .unwrap();
    let ids: Vec<_> = set.objects().iter().map(|object| object.id()).collect();
    assert_eq!(ids, ["\"open", "5\"", "\"Big\" Al", "a \"b\""]);
}

#[test]
fn another_encoding_can_be_named() {
    let mut options = ObjectOptions::default();
    options.encoding = Some("shift_jis".into());
    let set = read_objects(&b"id,x,radius\n\x93\x8c,0,1"[..], "f", &options).unwrap();
    assert_eq!(set.objects()[0].id(), "東");
}

#[test]
fn what_is_ambiguous_or_damaged_is_named() {
    for (file, cause) in [
        (&b"x\tradius\n1,234\t5"[..], "could mark decimals or thousands"),
        (b"x;radius\n1.234;5,5", "another decimal mark"),
        (b"PK\x03\x04", "a zip archive"),
        (&gzip(CLEAN.as_bytes())[..30], "not valid gzip"),
        (b"Title\nx,y,size\n1,2,3", "line 2: there is no column \"radius\""),
    ] {
        let message = read(file).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn gzip_may_not_unpack_without_end() {
    let file = [gzip(b"x,radius\n"), gzip(&vec![b'\n'; 1 << 20]).repeat(200)].concat();
    assert!(matches!(read(file).unwrap_err().problem(), Problem::Unpacked));
}
