//! What is said about users' files, and the forms of results.

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, column};

#[test]
fn what_was_taken_and_skipped_is_told() {
    let sandbox = Sandbox::new()
        .with("quakes.csv", "latitude,longitude,id,horizontalError\n0,0,a,\n0,1,b,2\n0,9,c,2\n")
        .with("walk.gpx", "<gpx><rte><rtept lat='0' lon='0'><time>noon</time></rtept></rte></gpx>");
    let (status, output, messages) = sandbox.run("track quakes.csv walk.gpx --engine sampled");
    assert_eq!((status, &*output), (0, "track,step,lon,lat,id,time\n1,1,0.0,0.0,b,noon\n"));
    assert_eq!(
        messages,
        "quakes.csv: position from longitude, latitude; radius from horizontalError in kilometres; \
         ids from id\nquakes.csv: skipped 1 row with a blank position or radius (line 2)\n"
    );
    let (_, output, _) = sandbox.run("nearest quakes.csv --at 0,0 --missing-radius 10");
    assert_eq!(column(&output, "id"), ["a"]);
    assert_eq!(sandbox.run("nearest quakes.csv --at 0,0 --strict").0, 1);
}

#[test]
fn gaps_in_a_path_follow_the_options_beside_a_store_too() {
    let sandbox = Sandbox::new().with("path.csv", "x,y\n0,0\n1,\n?,1\n20,0\n");
    sandbox.run("build discs.csv -o discs.pvd");
    let (status, output, messages) = sandbox.run("track discs.pvd path.csv --skip-invalid");
    assert_eq!((status, column(&output, "id")), (0, vec!["007", "d"]));
    assert!(messages.contains("radius (line 3)") && messages.contains("read (line 4)"));
    assert!(sandbox.run("track discs.pvd path.csv --strict").2.contains("line 3, column 2"));
}

#[test]
fn a_formula_stays_text_and_json_has_ids_as_written() {
    let sandbox = Sandbox::new()
        .with("o.csv", "id,x,y,radius\n=1+1,0,0,1\n-5,9,0,1\n")
        .with("p.csv", "x,y\n0,0\n9,0\n");
    let track = |options| sandbox.output(&format!("track o.csv p.csv {options}"));
    assert_eq!(column(&track(""), "id"), ["'=1+1", "-5"]);
    assert_eq!(column(&track("--raw-ids"), "id"), ["=1+1", "-5"]);

    let parse = |text: &str| serde_json::from_str::<Value>(text).unwrap();
    let first = parse(track("--format jsonl").lines().next().unwrap());
    assert_eq!(first, json!({"track": "1", "step": 1, "x": 0.0, "y": 0.0, "id": "=1+1"}));
    let second = json!({
        "type": "Feature",
        "properties": {"track": "1", "step": 2, "id": "-5"},
        "geometry": {"type": "Point", "coordinates": [9.0, 0.0]},
    });
    assert_eq!(parse(&track("--format geojson"))["features"][1], second);
    let nearest = parse(&sandbox.output("nearest o.csv --at 9,0 --format geojson"));
    assert_eq!(nearest["features"][0]["geometry"], second["geometry"]);
    assert_eq!(nearest["features"][0]["properties"]["probability"], 1.0);
}

#[test]
fn results_can_go_to_a_file() {
    let sandbox = Sandbox::new();
    for command in ["track discs.csv discs.csv", "nearest discs.csv --at 5,0 --format geojson"] {
        assert_eq!(sandbox.output(&format!("{command} --output results")), "");
        assert_eq!(sandbox.read("results"), sandbox.output(command));
    }
}
