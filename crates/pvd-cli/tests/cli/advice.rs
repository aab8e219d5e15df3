//! A newcomer's mistakes, and what is said to mend them.

use crate::sandbox::{Sandbox, column};

#[test]
fn a_refusal_says_what_would_help() {
    let sandbox = Sandbox::new()
        .with("path.csv", "x,y\n0,0\n")
        .with("east.csv", "east,north\n0,0\n")
        .with("km.csv", "id,lon,lat,radius\na,0,0,1\n")
        .with("m.csv", "id,lon,lat,accuracy_m\nb,0,1,30\n");
    sandbox.run("build discs.csv --no-diagram -o s.pvd");
    sandbox.run("build km.csv --radius-unit km -o km.pvd");
    for (arguments, status, advice) in [
        ("info discs.csv", 1, "pvd build OBJECTS -o FILE.pvd makes one"),
        ("check discs.csv", 1, "pvd build OBJECTS -o FILE.pvd makes one"),
        ("serve discs.csv --listen 127.0.0.1:0", 1, "pvd build OBJECTS -o FILE.pvd makes one"),
        ("insert discs.csv s.pvd", 2, "s.pvd is a store"),
        ("track path.csv s.pvd", 2, "a store is named first"),
        ("track s.pvd path.csv --engine precomputed", 1, "without --no-diagram"),
        ("track s.pvd east.csv", 1, "--path-columns"),
        ("track s.pvd east.csv --path-columns east", 1, "has 2 coordinates, not 1"),
        ("insert km.pvd m.csv", 1, "its name says metres, but the unit given is kilometres"),
        ("build discs.csv -o path.csv", 2, "path.csv is not a store, and would be replaced"),
        ("plot discs.csv -o a.PNG", 2, "the output is SVG"),
        ("cells discs.csv -o a.csv", 2, "the output is GeoJSON"),
    ] {
        let (own, output, messages) = sandbox.run(arguments);
        assert_eq!((own, &*output), (status, ""), "{arguments}: {messages}");
        assert!(messages.contains(advice), "{arguments}: {messages}");
    }
    assert_eq!(sandbox.read("path.csv"), "x,y\n0,0\n");
    assert_eq!(sandbox.run("insert km.pvd m.csv --radius-unit m").0, 0);
}

#[test]
fn likely_mistakes_are_answered_with_a_warning() {
    let sandbox =
        Sandbox::new().with("o.csv", "id,X,Y,radius\na,11.57,48.14,30\nb,11.58,48.13,90\n");
    let warns = |options: &str, warning| {
        let (status, output, messages) = sandbox.run(&format!("nearest o.csv {options}"));
        assert!(status == 0 && !column(&output, "id").is_empty(), "{messages}");
        messages.contains(warning)
    };
    assert!(warns("--at 11.57,48.14", "name them with --lon and --lat"));
    assert!(warns("--lon X --lat Y --at 48.14,11.57", "11.57,48.14 is near them"));
    assert!(!warns("--lon X --lat Y --at 11.57,48.14", "warning"));
    assert!(!warns("--lon X --lat Y --at -70,-30", "warning"));
}

#[test]
fn columns_that_are_left_over_bring_a_note_of_those_taken() {
    for (file, taken) in [
        ("name,x,y,radius\na,0,0,1", "position in the plane from x, y; ids from row numbers"),
        ("id,x,y_m,radius\na,0,0,1", "position on the line from x; ids from id"),
        (
            "x,y,radius,xmin,ymin,xmax,ymax\n0,0,1,0,0,1,1",
            "corners in the plane from xmin, ymin, xmax, ymax; ids from row numbers",
        ),
    ] {
        let (_, _, messages) = Sandbox::new().with("o.csv", file).run("build o.csv -o s.pvd");
        assert!(messages.starts_with(&format!("o.csv: {taken}\n")), "{messages}");
    }
}
