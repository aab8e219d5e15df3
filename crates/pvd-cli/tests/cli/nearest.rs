use crate::sandbox::{Sandbox, assert_close, column};

/// From (-5, 0) the wide disc is nearer than the exact point with probability (3 / 10)^2.
fn sandbox() -> Sandbox {
    Sandbox::new().with("objects.csv", "id,x,y,radius\nwide,-5,0,10\nexact,-2,0,0\nfar,99,0,1\n")
}

#[test]
fn every_object_with_a_chance_is_ranked() {
    let table = sandbox().output("nearest objects.csv --at -5,0");
    assert!(table.starts_with("step,rank,id,probability\n1,1,exact,"));
    assert_eq!(column(&table, "rank"), ["1", "2"]);
    assert_close(&column(&table, "probability"), &[0.91, 0.09], 1e-6);
}

#[test]
fn the_list_is_cut_by_rank_or_by_probability() {
    let sandbox = sandbox().with("points.csv", "x,y\n-5,0\n99,0\n");
    for option in ["--top 1", "--min-probability 0.1"] {
        let table = sandbox.output(&format!("nearest objects.csv --points points.csv {option}"));
        assert_eq!(column(&table, "step"), ["1", "2"]);
        assert_eq!(column(&table, "id"), ["exact", "far"]);
    }
}
