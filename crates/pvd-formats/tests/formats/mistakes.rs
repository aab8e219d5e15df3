use pvd_formats::Problem;

use crate::read;

fn message(file: impl AsRef<[u8]>) -> String {
    read(file).unwrap_err().to_string()
}

#[test]
fn a_bad_row_is_named_by_line_and_column() {
    let range = "is not 0 or a number of size 1e-100 to 1e100";
    for (row, expected) in [
        ("b,NaN,0,1", "2 (x): \"NaN\" is not a number"),
        ("b,0,2 m,1", "3 (y): \"2 m\" is not a number"),
        (",0,0,1", "1 (id): the id is blank"),
        ("b,0,0,-1", "4 (radius): radius -1.0 is negative"),
        ("b,0,0,1e101", "4 (radius): radius 1e101 is not 0 or a number from 1e-100 to 1e100"),
        ("b,0,1e-101,1", &format!("3 (y): coordinate 1e-101 {range}")),
        ("b,1e-400,0,1", &format!("2 (x): 1e-400 {range}")),
        ("b,-inf,0,1", &format!("2 (x): -inf {range}")),
        ("a,5,5,1", "1 (id): the id \"a\" is already used on line 2"),
        ("b,0,0", "4 (radius): the header has 4 columns, but this row has 3"),
        ("b,0,5,0,1", "5: the header has 4 columns, but this row has 5"),
        ("b,0,0,\"1\nc,1,1,1", "4: a quote is opened and never closed"),
    ] {
        let file = format!("id,x,y,radius\na,0,0,1\n{row}\n");
        assert_eq!(message(file), format!("f.csv, line 3, column {expected}"));
    }
}

#[test]
fn a_bad_header_is_explained() {
    for (file, expected) in [
        ("", ": the file is empty; it needs a header row that names its columns"),
        ("x,y,radius\n", ": there are no objects in the file"),
        ("x,y\n1,2", ": there is no column \"radius\"; the header has \"x\", \"y\""),
        ("xmin,xmax\n1,2", ": there is no column \"ymin\"; the header has \"xmin\", \"xmax\""),
        ("x,y,x,radius", ", column 3 (x): column 1 has the same name"),
        (
            "x,radius,lower,upper",
            ": the objects could be in the columns x,radius or in lower,upper",
        ),
        ("xy\0\0", ": the file is not text; unpack it, or save it as CSV in UTF-8"),
    ] {
        assert_eq!(message(file), format!("f.csv, line 1{expected}"));
    }
}

#[test]
fn reversed_corners_are_refused() {
    assert_eq!(
        message("xmin,ymin,xmax,ymax\n0,5,1,4"),
        "f.csv, line 2, column 4 (ymax): the lower end 5.0 is above the upper end 4.0"
    );
}

#[test]
fn ids_must_be_short() {
    let error = read(format!("x,radius,id\n0,1,{}", "a".repeat(513))).unwrap_err();
    assert_eq!((error.line(), error.column().unwrap().number), (Some(2), 3));
}

#[test]
fn lines_are_counted_as_an_editor_shows_them() {
    for ending in ["\n", "\r\n", "\r"] {
        let file = "\nid,x,radius\n\"two\nlines\",0,1\n\n\nb,?,1\n".replace('\n', ending);
        assert_eq!(read(file).unwrap_err().line(), Some(7), "{ending:?}");
    }
}

#[test]
fn an_endless_row_is_refused() {
    let error = read(format!("x,radius\n\"{}", "1".repeat(16 << 20))).unwrap_err();
    assert!(matches!(error.problem(), Problem::LongRow), "{error}");
}
