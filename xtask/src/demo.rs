//! The main job, on generated data.

use std::{
    fs::{self, File},
    path::Path,
    process::Command,
};

use crate::process::{Result, build_pvd, run, target};

pub(crate) fn demo() -> Result<()> {
    let binary = build_pvd()?;
    let folder = target()?.join("demo");
    fs::create_dir_all(&folder)?;
    let pvd = |arguments: &str| {
        let mut command = Command::new(&binary);
        command.args(arguments.split(' ')).current_dir(&folder);
        command
    };

    run(&mut pvd("generate objects --count 10000 -o objects.csv"))?;
    run(&mut pvd("generate path --tracks 20 -o path.csv"))?;
    for (option, file, caption) in [
        ("--stats", "answers.csv", "The most probable nearest object at each position"),
        ("--changes", "changes.csv", "The places where that answer changes"),
    ] {
        let file = folder.join(file);
        let arguments = format!("track objects.csv path.csv --engine precomputed {option}");
        run(pvd(&arguments).stdout(File::create(&file)?))?;
        preview(caption, &file)?;
    }

    run(&mut pvd("generate path --steps 200 -o walk.csv"))?;
    run(&mut pvd("plot objects.csv walk.csv -o walk.svg"))?;
    println!("\nA short path among its cells: {}", folder.join("walk.svg").display());
    Ok(())
}

fn preview(caption: &str, file: &Path) -> Result<()> {
    let table = fs::read_to_string(file)?;
    let rows = table.lines().skip(1).count();
    println!("\n{caption} ({rows} rows in {}):", file.display());
    for line in table.lines().take(6) {
        println!("  {line}");
    }
    println!();
    Ok(())
}
