//! `pvd build`, `info` and `check`, and the other commands on a store.

use std::io::{Read, Write};

use serde_json::Value;

use crate::sandbox::Sandbox;

fn generated(space: &str, options: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.output(&format!("generate objects --space {space} --count 300 -o objects.csv"));
    sandbox.output(&format!(
        "generate path --space {space} --steps 300 --step-length 20 --tracks 2 -o path.csv"
    ));
    assert_eq!(sandbox.run(&format!("build objects.csv -o s.pvd {options}")).0, 0);
    sandbox
}

fn bytes(sandbox: &Sandbox, name: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    sandbox.open(name).read_to_end(&mut bytes).unwrap();
    bytes
}

#[test]
fn a_store_answers_as_its_file_does() {
    for (space, options) in
        [("plane", ""), ("plane", "--page-size 1024"), ("line", "--page-size 512")]
    {
        let sandbox = generated(space, options);
        let expected = sandbox.output("track objects.csv path.csv --engine sampled");
        for engine in
            ["precomputed", "precomputed --window 0", "incremental", "incremental --k 1", "sampled"]
        {
            assert_eq!(
                sandbox.output(&format!("track s.pvd path.csv --cache 1 --engine {engine}")),
                expected
            );
        }
        for command in [
            "nearest {} --points path.csv --top 1 --min-probability 1",
            "cells {} --bounds BOUNDS",
            "plot {} --bounds BOUNDS",
        ] {
            let command =
                command.replace("BOUNDS", if space == "line" { "0,500" } else { "0,0,2000,2000" });
            let [file, store] = ["objects.csv", "s.pvd"]
                .map(|source| sandbox.output(&command.replace("{}", source)));
            assert_eq!(file.lines().count(), store.lines().count(), "{command}");
        }
    }
}

#[test]
fn stats_count_the_costs_of_each_engine() {
    let sandbox = generated("plane", "");
    let stats = |engine: &str| -> Value {
        let (_, _, messages) =
            sandbox.run(&format!("track s.pvd path.csv --stats --engine {engine}"));
        serde_json::from_str(messages.lines().last().unwrap()).unwrap()
    };
    let count = |stats: &Value, name: &str| stats[name].as_u64().unwrap();
    let sampled = stats("sampled");
    assert_eq!(count(&sampled, "requests"), 600);
    assert!((1..count(&sampled, "page_reads")).contains(&count(&sampled, "disk_reads")));
    for engine in ["precomputed", "incremental", "incremental --method published"] {
        let stats = stats(engine);
        assert!((1..30).contains(&count(&stats, "requests")), "{stats}");
        assert!(
            count(&stats, "bytes") > 0
                && count(&stats, "page_reads") < count(&sampled, "page_reads")
        );
    }
}

#[test]
fn a_store_remembers_how_it_was_built() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.run("build discs.csv -o s --radius 2 --tolerance 0.001 --no-diagram").0, 0);
    let info: Value = serde_json::from_str(&sandbox.output("info s --format jsonl")).unwrap();
    assert_eq!(
        (&info["objects"], &info["tolerance"], &info["diagram"]),
        (&3.into(), &0.001.into(), &false.into())
    );
    assert_eq!(info["reading"]["radius"], "2");
    assert!(sandbox.output("info s").contains("\nspace,plane\n"));
    let (status, _, message) = sandbox.run("nearest s --at 0,0 --radius 3");
    assert!(status == 2 && message.contains("remembers"), "{message}");
    let (status, _, message) = sandbox.run("track s discs.csv --engine precomputed");
    assert!(status == 1 && message.contains("needs a diagram"), "{message}");
}

#[test]
fn a_failed_build_loses_nothing() {
    let sandbox = generated("plane", "").with("bad.csv", "x,y,radius\n1,2,-3\n");
    let before = ["s.pvd", "objects.csv"].map(|name| bytes(&sandbox, name));
    for (arguments, status) in [
        ("bad.csv -o s.pvd", 1),
        ("objects.csv -o objects.csv", 2),
        ("s.pvd -o s.pvd", 2),
        ("objects.csv -o s.pvd --page-size 1000", 2),
    ] {
        assert_eq!(sandbox.run(&format!("build {arguments}")).0, status, "{arguments}");
    }
    assert_eq!(["s.pvd", "objects.csv"].map(|name| bytes(&sandbox, name)), before);
}

#[test]
fn check_names_damage() {
    let sandbox = generated("plane", "");
    assert_eq!(sandbox.run("check s.pvd").0, 0);
    let mut damaged = bytes(&sandbox, "s.pvd");
    let middle = damaged.len() / 2;
    damaged[middle] ^= 1;
    sandbox.create("s.pvd").write_all(&damaged).unwrap();
    let (status, _, message) = sandbox.run("check s.pvd");
    assert!(status == 1 && message.contains("page") && message.contains("checksum"), "{message}");
    assert!(sandbox.run("check discs.csv").2.contains("not a"));
}
