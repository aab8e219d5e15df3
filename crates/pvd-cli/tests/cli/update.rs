//! `pvd insert` and `pvd remove`.

use std::{fs, io, process::Stdio, thread, time::Instant};

use crate::sandbox::{Sandbox, column};

fn built() -> Sandbox {
    let sandbox = Sandbox::new().with("taxis.csv", "plate,x,y,error\na,0,0,1\nb,10,0,1\n");
    assert_eq!(sandbox.run("build taxis.csv -o s.pvd --id plate --radius error").0, 0);
    sandbox
}

fn nearest(sandbox: &Sandbox, x: u32) -> String {
    column(&sandbox.output(&format!("nearest s.pvd --at {x},0")), "id")[0].into()
}

#[test]
fn objects_are_added_moved_and_removed() {
    let sandbox = built().with("more.csv", "plate,x,y,error\na,30,0,1\nc,0,0,2\n");
    let (status, _, message) = sandbox.run("insert s.pvd more.csv");
    assert!(status == 0 && message.contains("1 added, 1 moved, 0 removed"), "{message}");
    assert_eq!([0, 10, 30].map(|x| nearest(&sandbox, x)), ["c", "b", "a"]);
    assert_eq!(sandbox.run("remove s.pvd b c").0, 0);
    assert_eq!(nearest(&sandbox, 0), "a");
}

#[test]
fn a_refused_update_names_its_cause_and_changes_nothing() {
    let sandbox = Sandbox::new()
        .with("bare.csv", "x,y,radius\n5,5,1\n")
        .with("line.csv", "id,x,radius\nq,5,1\n");
    assert_eq!(sandbox.run("build discs.csv -o s.pvd").0, 0);
    let before = sandbox.output("info s.pvd");
    for (arguments, cause) in [
        ("insert s.pvd bare.csv", "no ids"),
        ("insert s.pvd line.csv", "on the line"),
        ("remove s.pvd d zz", "\"zz\""),
    ] {
        let (status, _, message) = sandbox.run(arguments);
        assert!(status == 1 && message.contains(cause), "{message}");
    }
    assert_eq!(sandbox.output("info s.pvd"), before);
}

/// The clock only spreads the kills over an update. Every outcome is checked alike.
#[test]
fn a_killed_update_is_whole_or_absent() {
    let mut sandbox = built();
    let (mut acknowledged, mut duration) = (Vec::new(), None::<std::time::Duration>);
    for round in 0..=100 {
        let x = 100 * (round + 1);
        sandbox = sandbox.with(
            "pair.csv",
            &format!("plate,x,y,error\np{round},{x},0,1\nq{round},{},0,1\n", x + 50),
        );
        let start = Instant::now();
        let mut insert =
            sandbox.command("insert s.pvd pair.csv").stderr(Stdio::null()).spawn().unwrap();
        if let Some(duration) = duration {
            thread::sleep(duration * (round * 37 % 100) / 40);
            insert.kill().unwrap();
        }
        if insert.wait().unwrap().success() {
            duration = duration.or(Some(start.elapsed()));
            acknowledged.push(round);
        }
        assert_eq!(sandbox.run("check s.pvd").0, 0);
        let first = nearest(&sandbox, x) == format!("p{round}");
        assert_eq!(first, nearest(&sandbox, x + 50) == format!("q{round}"));
    }
    assert!(
        acknowledged
            .iter()
            .all(|round| nearest(&sandbox, 100 * (round + 1)) == format!("p{round}"))
    );
}

#[test]
fn a_store_of_format_1_still_tells_how_its_objects_are_read() {
    let fixtures = concat!(env!("CARGO_MANIFEST_DIR"), "/../pvd/tests/fixtures/format-1");
    let sandbox = Sandbox::new().with("more.csv", "plate,east,north,error\nnew,-900,0,1\n");
    let mut fixture = fs::File::open(format!("{fixtures}/no-diagram.pvd")).unwrap();
    io::copy(&mut fixture, &mut sandbox.create("s.pvd")).unwrap();

    assert_eq!(sandbox.run("insert s.pvd more.csv").0, 0);
    assert_eq!(column(&sandbox.output("nearest s.pvd --at -900,0"), "id"), ["new"]);
    let reading = r#""reading":{"id":"plate","model":"gaussian","radius":"error","strict":true,"x":"east","y":"north"}"#;
    assert!(sandbox.output("info s.pvd --format jsonl").contains(reading));
}
