use pvd_formats::{ObjectOptions, Radius, read_objects};
use pvd_model::Space;

use crate::{read, summary};

#[test]
fn each_set_of_columns_gives_its_objects() {
    for (file, space, expected) in [
        ("id,x,y,radius\n007,1,2,3", Space::Plane, ("007", 1.0, 2.0, 3.0)),
        ("xmin,ymin,xmax,ymax\n0,0,6,8", Space::Plane, ("1", 3.0, 4.0, 5.0)),
        ("lower,upper\n-1,5", Space::Line, ("1", 2.0, 0.0, 3.0)),
        ("x,radius\n4,0", Space::Line, ("1", 4.0, 0.0, 0.0)),
        ("x,y,radius,xmin,ymin,xmax,ymax\n9,9,9,0,0,6,8", Space::Plane, ("1", 3.0, 4.0, 5.0)),
        ("lower,upper,x,y,radius\n8,9,1,2,3", Space::Plane, ("1", 1.0, 2.0, 3.0)),
    ] {
        let set = read(file).unwrap();
        assert_eq!((set.space(), summary(&set)), (space, vec![expected]), "{file}");
    }
}

#[test]
fn harmless_differences_change_nothing() {
    for file in [
        &b"\xef\xbb\xbf\"id\",x,y,radius\r\na,1,2,3\r\n"[..],
        b"id,x,y,radius\ra,1,2,3\r",
        b"\n,,,\nid,x,y,radius\n\n , ,,\na,1,2,3\n\n",
        b"Radius, Y, ID, X\n 3 ,2, a ,\"+1e0\"",
        b"id,x,y,radius\na,1,2,3,,",
        b"id,x,y,radius,caf\xe9\na,1,2,3,\"cr\xe8me,\nbr\xfbl\xe9e\"",
    ] {
        let set = read(file).unwrap();
        assert_eq!(summary(&set), [("a", 1.0, 2.0, 3.0)], "{}", file.escape_ascii());
    }
}

#[test]
fn without_ids_the_data_rows_are_numbered() {
    let set = read("x,y,radius\n0,0,1\n\n5,5,1\n").unwrap();
    assert_eq!(summary(&set), [("1", 0.0, 0.0, 1.0), ("2", 5.0, 5.0, 1.0)]);
}

#[test]
fn named_columns_replace_the_search() {
    let file = "name,east,x,y,z,error,radius\nA,1,2,3,4,5,6\n".as_bytes();
    let mut options = ObjectOptions::default();
    options.id = Some("name".into());
    options.x = Some("East".into());
    options.radius = Some(Radius::Column("error".into()));
    let set = read_objects(file, "f.csv", &options).unwrap();
    assert_eq!((set.space(), summary(&set)), (Space::Line, vec![("A", 1.0, 0.0, 5.0)]));

    options.y = Some("y".into());
    options.radius = Some(Radius::Fixed(0.5));
    let set = read_objects(file, "f.csv", &options).unwrap();
    assert_eq!((set.space(), summary(&set)), (Space::Plane, vec![("A", 1.0, 3.0, 0.5)]));
}
