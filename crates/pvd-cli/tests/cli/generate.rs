use std::io::read_to_string;

use crate::sandbox::{Sandbox, column};

#[test]
fn the_seed_decides_the_objects() {
    let sandbox = Sandbox::new();
    let table = sandbox.output("generate objects --count 3 --distribution zipf --seed 4");
    assert!(table.starts_with("id,x,y,radius\n"));
    assert_eq!(column(&table, "id"), ["1", "2", "3"]);
    assert_ne!(table, sandbox.output("generate objects --count 3 --distribution zipf --seed 5"));

    sandbox.output("generate objects --count 3 --distribution zipf --seed 4 -o same.csv");
    assert_eq!(table, read_to_string(sandbox.open("same.csv")).unwrap());
}

#[test]
fn tracks_have_their_own_starts_and_the_given_steps() {
    let table =
        Sandbox::new().output("generate path --space line --tracks 2 --steps 2 --step-length 7");
    assert!(table.starts_with("track,x\n"));
    assert_eq!(column(&table, "track"), ["1", "1", "2", "2"]);
    let xs: Vec<f64> = column(&table, "x").iter().map(|x| x.parse().unwrap()).collect();
    assert!(((xs[1] - xs[0]).abs() - 7.0).abs() < 1e-9);
    assert_ne!(xs[0], xs[2]);
}

#[test]
fn a_directional_track_keeps_its_heading_and_a_random_one_does_not() {
    let [directional, random] = ["directional", "random"].map(|heading| {
        let table = Sandbox::new()
            .output(&format!("generate path --space line --steps 40 --heading {heading}"));
        let xs: Vec<f64> = column(&table, "x").iter().map(|x| x.parse().unwrap()).collect();
        xs.windows(3).filter(|x| (x[1] > x[0]) != (x[2] > x[1])).count()
    });
    assert!(directional <= 1 && random >= 10, "{directional} and {random} turns");
}
