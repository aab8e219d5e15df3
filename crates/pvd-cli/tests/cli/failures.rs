use crate::sandbox::Sandbox;

#[test]
fn bad_objects_get_one_message_and_no_output() {
    for (file, expected) in [
        ("x,y,radius\n0,0,1\nNaN,0,1", "line 3, column 1 (x): \"NaN\" is not a number"),
        ("x,y,radius\n0,0,-2", "line 2, column 3 (radius): radius -2.0 is negative"),
        ("x,y,radius\n0,1e200,1", "line 2, column 2 (y): coordinate 1e200 is not"),
        ("id,x,y,radius\na,0,0,1\na,1,1,1", "line 3, column 1 (id): the id \"a\" is already used"),
        ("x,y,radius\n", "line 1: there are no objects"),
        ("x,y\n0,0", "line 1: there is no column \"radius\"; the header has \"x\", \"y\"; name"),
    ] {
        let sandbox = Sandbox::new().with("bad.csv", file);
        let (status, output, messages) = sandbox.run("track bad.csv discs.csv");
        assert_eq!((status, output.as_str(), messages.lines().count()), (1, "", 1));
        assert!(messages.starts_with(&format!("error: bad.csv, {expected}")), "{messages}");
    }
}

#[test]
fn rows_before_a_bad_position_are_kept() {
    let sandbox = Sandbox::new().with("path.csv", "track,x,y\na,0,0\nb,1,north\n");
    let (status, output, messages) = sandbox.run("track discs.csv path.csv");
    assert_eq!((status, output.as_str()), (1, "track,step,x,y,id\na,1,0.0,0.0,007\n"));
    assert_eq!(
        messages,
        "error: path.csv, line 3, column 3 (y): \"north\" is not a number; --skip-invalid skips such rows\n"
    );
}

#[test]
fn a_missing_file_is_named() {
    let (status, _, messages) = Sandbox::new().run("track discs.csv absent.csv");
    assert_eq!(status, 1);
    assert!(messages.starts_with("error: cannot open absent.csv: "), "{messages}");
}

#[test]
fn wrong_usage_has_status_two() {
    let sandbox = Sandbox::new();
    for (arguments, cause) in [
        ("track discs.csv", "<PATH>"),
        ("track - -", "both be standard input"),
        ("track discs.csv discs.csv --engine quick", "precomputed"),
        ("track discs.csv discs.csv --window -1e3", "0 or more"),
        ("track discs.csv discs.csv --tolerance 0.5", "between"),
        ("track discs.csv discs.csv --radius -1", "negative"),
        ("track discs.csv discs.csv --threads 0", "--threads"),
        ("nearest discs.csv", "--at"),
        ("nearest discs.csv --at 1,2 --points discs.csv", "cannot be used with"),
        ("nearest discs.csv --at 1", "has 2 coordinates"),
        ("nearest discs.csv --at 1,NaN", "finite"),
        ("nearest discs.csv --at 1,2 --min-probability 5", "0 to 1"),
        ("generate objects --count 0", "--count"),
    ] {
        let (status, output, messages) = sandbox.run(arguments);
        assert_eq!((status, output.as_str()), (2, ""), "{arguments}");
        assert!(messages.contains(cause), "{arguments}: {messages}");
    }
}

#[test]
fn an_output_never_replaces_an_input() {
    let sandbox = Sandbox::new().with("path.csv", "x,y\n0,0\n");
    assert_eq!(sandbox.run("build discs.csv -o discs.pvd").0, 0);
    let before = [sandbox.read("discs.csv"), sandbox.read("path.csv")];
    for (arguments, input) in [
        ("build discs.csv -o ./discs.csv", "discs.csv"),
        ("cells discs.csv -o discs.csv", "discs.csv"),
        ("cells discs.pvd -o discs.pvd", "discs.pvd"),
        ("plot discs.csv -o discs.csv", "discs.csv"),
        ("track discs.csv path.csv -o path.csv", "path.csv"),
        ("nearest discs.csv --at 0,0 -o discs.csv", "discs.csv"),
        ("plot discs.pvd path.csv -o path.csv", "path.csv"),
    ] {
        let message = format!("error: the output would replace {input}; give another -o\n");
        assert_eq!(sandbox.run(arguments), (2, String::new(), message));
    }
    if cfg!(target_os = "linux") {
        let mut command = sandbox.command("cells - -o discs.csv");
        let output = command.stdin(sandbox.open("discs.csv")).output().unwrap();
        assert_eq!(output.status.code(), Some(2));
    }
    assert_eq!([sandbox.read("discs.csv"), sandbox.read("path.csv")], before);
    assert_eq!(sandbox.run("check discs.pvd").0, 0);
}
