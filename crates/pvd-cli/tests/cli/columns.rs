//! The options that name columns, units and encodings.

use std::io::Write;

use crate::sandbox::{Sandbox, column};

fn ids(sandbox: &Sandbox, arguments: &str) -> String {
    let (status, output, messages) = sandbox.run(arguments);
    assert_eq!(status, 0, "{arguments}: {messages}");
    column(&output, "id").join(" ")
}

/// The centre of `wide` is 1,113 m from the origin and the point `sharp` 557 m, so `wide` has a
/// chance there once its radius is over 556 m.
#[test]
fn degrees_and_units_can_be_named() {
    for (name, options, radius, expected) in [
        ("r", "", "550", "sharp"),
        ("r", "--radius-unit km", "0.6", "sharp wide"),
        ("r", "--radius-unit yd", "600", "sharp"),
        ("r_yd", "", "620", "sharp wide"),
        ("r_cm", "", "55000", "sharp"),
        ("r_mm", "--radius-unit mm", "600000", "sharp wide"),
        ("r_mm", "", "550000", "sharp"),
    ] {
        let file = format!("id,n,e,{name}\nwide,0,0.01,{radius}\nsharp,0,-0.005,0\n");
        let arguments = format!("nearest o.csv --lon e --lat n --radius {name} --at 0,0 {options}");
        assert_eq!(ids(&Sandbox::new().with("o.csv", &file), &arguments), expected, "{arguments}");
    }
}

#[test]
fn a_rectangle_is_the_disc_through_its_corners() {
    let sandbox = Sandbox::new()
        .with("boxes.csv", "xmin,ymin,xmax,ymax\n-3,-4,3,4\n7,0,13,8\n")
        .with("round.csv", "x,y,radius\n0,0,5\n10,4,5\n");
    let [boxes, round] =
        ["boxes", "round"].map(|name| sandbox.output(&format!("nearest {name}.csv --at 4,3")));
    assert_eq!((boxes.lines().count(), boxes), (3, round));
}

#[test]
fn a_path_can_have_its_columns_named() {
    let fleet = "vehicle_id,north,east\nv,0,0\nw,0,20\nv,0,1\nw,0,19\n";
    let sandbox = Sandbox::new().with("fleet.csv", fleet);
    let named = "fleet.csv --path-columns east,north";
    assert_eq!(ids(&sandbox, &format!("nearest discs.csv --points {named}")), "007 d 007 d");

    let (_, joined, messages) = sandbox.run(&format!("track discs.csv {named} --changes"));
    assert_eq!(joined.lines().count(), 8);
    assert!(messages.contains("read as one track; --track \"vehicle_id\""), "{messages}");
    let (_, apart, messages) =
        sandbox.run(&format!("track discs.csv {named} --changes --track vehicle_id"));
    assert_eq!(apart, "track,step,x,y,id\nv,1,0.0,0.0,007\nw,2,20.0,0.0,d\n");
    assert_eq!(messages, "fleet.csv: tracks from vehicle_id\n");

    // One column may serve twice.
    let (_, output, _) = sandbox.run(&format!("track discs.csv {named} --track east"));
    assert_eq!(column(&output, "track"), ["0", "20", "1", "19"]);
}

#[test]
fn a_property_can_tell_tracks_apart() {
    let point = |car| {
        format!(
            r#"{{"type":"Feature","properties":{{"car":"{car}"}},"geometry":{{"type":"Point","coordinates":[0,0]}}}}"#
        )
    };
    let sandbox = Sandbox::new()
        .with("o.csv", "lon,lat,radius\n0,0,1\n")
        .with("p.json", &["v", "w", "v"].map(point).join("\n"))
        .with("p.gpx", "<gpx><wpt lat='0' lon='0'/></gpx>");
    assert_eq!(column(&sandbox.run("track o.csv p.json --track car").1, "track"), ["v", "w", "v"]);
    for (arguments, cause) in [
        ("p.json --track bus", "no column \"bus\""),
        ("p.gpx --track car", "GPX has tracks of its own"),
        ("p.gpx --path-columns a,b", "come from their geometry"),
    ] {
        let (status, _, messages) = sandbox.run(&format!("track o.csv {arguments}"));
        assert!(status == 1 && messages.contains(cause), "{messages}");
    }
}

#[test]
fn a_legacy_encoding_is_noted_and_can_be_named() {
    let sandbox = Sandbox::new();
    sandbox.create("o.csv").write_all(b"id,x,y,radius\n\xc4\xee\xec,0,0,1\n").unwrap();
    sandbox.create("p.csv").write_all(b"track,x,y\n\xcf\xf3\xf2\xfc,0,0\n").unwrap();
    let (_, _, messages) = sandbox.run("track o.csv p.csv");
    assert!(messages.contains("give --encoding") && messages.contains("give --path-encoding"));
    let output = sandbox.output("track o.csv p.csv --encoding cp1251 --path-encoding cp1251");
    assert_eq!(output, "track,step,x,y,id\nПуть,1,0.0,0.0,Дом\n");

    let nearest = "nearest discs.csv --points p.csv";
    assert!(sandbox.run(nearest).2.contains("give --path-encoding"));
    assert_eq!(
        column(&sandbox.output(&format!("{nearest} --path-encoding cp1251")), "id"),
        ["007"]
    );
}
