use std::{
    io::{BufRead, BufReader, Write},
    process::{Child, Stdio},
    sync::mpsc,
    thread,
    time::Duration,
};

use crate::sandbox::Sandbox;

/// Only turns a hang into a failure.
const GIVE_UP: Duration = Duration::from_secs(120);

fn spawn(sandbox: &Sandbox, arguments: &str) -> Child {
    let mut command = sandbox.command(arguments);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

#[test]
fn each_position_is_answered_before_the_next_is_sent() {
    let sandbox = Sandbox::new();
    for (arguments, replies) in [
        ("track discs.csv -", ["track,step,x,y,id", "1,1,0.0,0.0,007", "1,2,20.0,0.0,d"]),
        (
            "nearest discs.csv --points -",
            ["step,rank,id,probability", "1,1,007,1.000000000", "2,1,d,1.000000000"],
        ),
    ] {
        let mut child = spawn(&sandbox, arguments);
        let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        let (sender, lines) = mpsc::channel();
        thread::spawn(move || BufReader::new(output).lines().try_for_each(|l| sender.send(l)));
        for (line, reply) in ["x,y", "0,0", "20,0"].into_iter().zip(replies) {
            writeln!(input, "{line}").unwrap();
            assert_eq!(lines.recv_timeout(GIVE_UP).unwrap().unwrap(), reply);
        }
        drop(input);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn objects_can_come_from_standard_input() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command("nearest - --at 20,0");
    let output = command.stdin(sandbox.open("discs.csv")).output().unwrap();
    assert_eq!(output.stdout, b"step,rank,id,probability\n1,1,d,1.000000000\n");
}

#[test]
fn a_closed_pipe_is_not_an_error() {
    let sandbox = Sandbox::new();
    sandbox.output("generate path --steps 50000 -o path.csv");
    for arguments in ["track discs.csv path.csv", "generate path --steps 50000"] {
        let mut child = spawn(&sandbox, arguments);
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]), "{arguments}");
    }
}
