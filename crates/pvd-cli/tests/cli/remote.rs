//! `pvd serve`, and the commands that take its address.

use std::{
    io::{BufRead, BufReader, Lines, Read, Write},
    net::TcpStream,
    process::{Child, ChildStderr, ChildStdin, ChildStdout, Command, Stdio},
};

use serde_json::Value;

use crate::sandbox::{Sandbox, column};

/// A process that does not outlive its test.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

struct Server {
    process: Running,
    log: Lines<BufReader<ChildStderr>>,
    address: String,
}

impl Server {
    fn start(sandbox: &Sandbox, options: &str) -> Self {
        Self::start_at(sandbox, "127.0.0.1:0", options)
    }

    fn start_at(sandbox: &Sandbox, address: &str, options: &str) -> Self {
        let mut command = sandbox.command(&format!("serve s.pvd --listen {address} {options}"));
        let command = command.env("PVD_TOKEN", "sesame").stderr(Stdio::piped());
        let mut process = Running(command.spawn().unwrap());
        let mut log = BufReader::new(process.0.stderr.take().unwrap()).lines();
        let first = log.next().unwrap().unwrap();
        let address = first.strip_prefix("listening on http://").expect(&first).into();
        Self { process, log, address }
    }

    fn url(&self) -> String {
        format!("http://{}", self.address)
    }

    fn stats(&self) -> Value {
        let answer = self.ask("GET /v1/stats HTTP/1.0\r\n\r\n");
        serde_json::from_str(answer.split_once("\r\n\r\n").unwrap().1).unwrap()
    }

    fn ask(&self, request: &str) -> String {
        let (mut stream, mut answer) = (TcpStream::connect(&self.address).unwrap(), String::new());
        stream.write_all(request.as_bytes()).unwrap();
        stream.read_to_string(&mut answer).unwrap();
        answer
    }

    fn post(&self, length: usize, body: &str) -> String {
        let head = "POST /v1/update HTTP/1.0\r\nAuthorization: Bearer sesame";
        self.ask(&format!("{head}\r\nContent-Length: {length}\r\n\r\n{body}"))
    }
}

/// `pvd track`, given one position at a time.
struct Tracker {
    process: Running,
    positions: ChildStdin,
    rows: Lines<BufReader<ChildStdout>>,
}

impl Tracker {
    fn start(sandbox: &Sandbox, source: &str, options: &str) -> Self {
        let mut command = sandbox.command(&format!("track {source} - {options}"));
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut process = Running(command.spawn().unwrap());
        let (mut positions, rows) = (process.0.stdin.take().unwrap(), process.0.stdout.take());
        writeln!(positions, "x,y").unwrap();
        Self { process, positions, rows: BufReader::new(rows.unwrap()).lines() }
    }

    fn send(&mut self, x: u32) {
        writeln!(self.positions, "{x},0").unwrap();
    }

    fn answer(&mut self) -> Option<String> {
        let row = self.rows.by_ref().map(Result::unwrap).find(|row| !row.starts_with("track"))?;
        row.rsplit(',').next().map(str::to_owned)
    }

    fn ask(&mut self, x: u32) -> String {
        self.send(x);
        self.answer().unwrap()
    }
}

fn built() -> Sandbox {
    let sandbox = Sandbox::new()
        .with("taxis.csv", "plate,x,y,radius\na,0,0,1\nb,10,0,1\n")
        .with("more.csv", "plate,x,y,radius\nc,3,0,1\n");
    assert_eq!(sandbox.run("build taxis.csv -o s.pvd --id plate").0, 0);
    sandbox
}

fn outcome(command: &mut Command) -> (i32, String) {
    let output = command.output().unwrap();
    (output.status.code().unwrap(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn a_server_gives_the_output_of_its_store_and_counts_as_the_client_does() {
    for (header, step) in [("x", "{}"), ("x,y", "{},1"), ("lon,lat", "179.{},1")] {
        let place = |number: u32| step.replace("{}", &format!("{number:02}"));
        let objects: String = (0..9).map(|n| format!("{},{}\n", place(n * 11), n % 4)).collect();
        let path: String = (0..50).map(|n| place(2 * n) + "\n").collect();
        let sandbox = Sandbox::new()
            .with("objects.csv", &format!("{header},radius\n{objects}"))
            .with("path.csv", &format!("{header}\n{path}"));
        assert_eq!(sandbox.run("build objects.csv -o s.pvd").0, 0);
        let server = Server::start(&sandbox, "--quiet");
        let both = |arguments: &str| {
            let [local, remote] =
                ["s.pvd", &server.url()].map(|source| sandbox.run(&arguments.replace('@', source)));
            assert_eq!((remote.0, &remote.1), (0, &local.1), "{arguments}: {}", remote.2);
            remote.2
        };
        for engine in ["precomputed", "incremental", "sampled"] {
            let before = server.stats();
            let messages = both(&format!("track @ path.csv --engine {engine} --stats --poll 0"));
            let own: Value = serde_json::from_str(messages.lines().last().unwrap()).unwrap();
            let after = server.stats();
            for count in ["requests", "polls", "bytes", "page_reads", "disk_reads"] {
                let [own, before, after] = [&own, &before, &after].map(|all| all[count].as_u64());
                assert_eq!(own, Some(after.unwrap() - before.unwrap()), "{engine}: {count}");
            }
        }
        for arguments in ["nearest @ --points path.csv --strict", "info @", "cells @", "plot @"] {
            both(arguments);
        }
    }
}

#[test]
fn a_track_carries_on_after_a_restart_and_keeps_its_rows_when_the_server_is_gone() {
    let sandbox = built();
    let server = Server::start(&sandbox, "");
    let (address, url) = (server.address.clone(), server.url());
    let mut patient = Tracker::start(&sandbox, &url, "--engine sampled --retries 30");
    let mut hasty = Tracker::start(&sandbox, &url, "--engine sampled --retries 1 --threads 2");
    assert_eq!([patient.ask(1), hasty.ask(1)], ["a", "a"]);
    drop(server);

    patient.send(9);
    hasty.send(9);
    assert_eq!(hasty.answer(), None);
    let mut message = String::new();
    hasty.process.0.stderr.take().unwrap().read_to_string(&mut message).unwrap();
    assert!(message.contains(&format!("no answer from {url} after 2 attempts")), "{message}");
    assert_eq!(hasty.process.0.wait().unwrap().code(), Some(1));

    let _server = Server::start_at(&sandbox, &address, "");
    assert_eq!(patient.answer().as_deref(), Some("b"));
}

#[test]
fn running_tracks_see_the_update_of_another_process() {
    let sandbox = built();
    let server = Server::start(&sandbox, "");
    let mut trackers = ["s.pvd", &server.url()].map(|at| Tracker::start(&sandbox, at, "--poll 0"));
    assert_eq!(trackers.each_mut().map(|tracker| tracker.ask(4)), ["a", "a"]);
    assert_eq!(sandbox.run("insert s.pvd more.csv").0, 0);
    assert_eq!(trackers.each_mut().map(|tracker| tracker.ask(4)), ["c", "c"]);
}

#[test]
fn updates_go_through_a_writable_server_with_its_token() {
    let sandbox = built();
    let (open, closed) = (Server::start(&sandbox, "--writable"), Server::start(&sandbox, ""));
    let (url, read_only) = (open.url(), closed.url());
    for (arguments, token, status, message) in [
        (
            format!("insert {url} more.csv"),
            "",
            1,
            "needs a bearer token; it is taken from PVD_TOKEN",
        ),
        (format!("insert {url} more.csv"), "guess", 1, "the token is wrong"),
        (format!("insert {url} more.csv"), "a\nb", 1, "visible ASCII"),
        (format!("insert {read_only} more.csv"), "sesame", 1, "--writable"),
        (format!("remove {url} a zz"), "sesame", 1, "no object with the id \"zz\""),
        ("remove s.pvd a".into(), "", 1, "another writer"),
        (
            format!("insert {url} more.csv"),
            "sesame",
            0,
            "1 added, 0 moved, 0 removed; now version 2",
        ),
        (format!("remove {url} b"), "sesame", 0, "1 removed; now version 3"),
    ] {
        let said = outcome(sandbox.command(&arguments).env("PVD_TOKEN", token));
        assert!(said.0 == status && said.1.contains(message), "{arguments}: {said:?}");
    }
    assert_eq!(column(&sandbox.output(&format!("nearest {read_only} --at 9,0")), "id"), ["c"]);
}

#[test]
fn wrong_usage_is_named() {
    let sandbox = built();
    let server = Server::start(&sandbox, "--max-k 5");
    for (arguments, status, cause) in [
        ("serve s.pvd --writable --listen 127.0.0.1:0", 2, "PVD_TOKEN"),
        ("serve s.pvd --listen 8080", 2, "HOST:PORT"),
        ("serve s.pvd --listen @", 1, "cannot listen on"),
        ("info https://@", 2, "proxy"),
        ("info http://@/elsewhere", 1, "no such route"),
        ("check http://@", 2, "only a file"),
        ("build http://@ -o t.pvd", 2, "not a file"),
        ("track s.pvd http://@", 2, "not a file"),
        ("track http://@ taxis.csv --tolerance 0.01", 2, "pvd build"),
        ("track http://@ taxis.csv --poll -1", 2, "0 or more"),
        ("track http://@ taxis.csv --timeout 0", 2, "above 0"),
        ("track http://@ taxis.csv --engine incremental", 1, "k is 30, above the server's limit"),
    ] {
        let mut command = sandbox.command(&arguments.replace('@', &server.address));
        let said = outcome(command.env_remove("PVD_TOKEN"));
        assert!(said.0 == status && said.1.contains(cause), "{arguments}: {said:?}");
    }
}

#[cfg(unix)]
#[test]
fn a_signal_stops_the_server_cleanly_with_its_log_complete() {
    let sandbox = built();
    for signal in ["TERM", "INT"] {
        let mut server = Server::start(&sandbox, "--writable");
        server.stats();
        let script = format!("kill -{signal} {}", server.process.0.id());
        assert!(Command::new("sh").args(["-c", &script]).status().unwrap().success());
        let log: Vec<String> = server.log.map(Result::unwrap).collect();
        assert!(log[0].contains("GET \"/v1/stats\" 200") && log[1..] == ["stopped"], "{log:?}");
        assert_eq!(server.process.0.wait().unwrap().code(), Some(0));
    }
}

#[test]
fn a_store_of_gaussians_takes_no_object_without_a_law() {
    let sandbox = Sandbox::new();
    sandbox.run("build discs.csv --model gaussian -o s.pvd");
    let server = Server::start(&sandbox, "--writable --quiet");
    for (law, expected) in [("", "so give its law"), (r#","law":"uniform""#, r#""added":1"#)] {
        let body = format!(r#"{{"insert":[{{"id":"e","coordinates":[1,1],"radius":1{law}}}]}}"#);
        let answer = server.post(body.len(), &body);
        assert!(answer.contains(expected), "{answer}");
    }
}

#[test]
fn the_limits_of_a_server_follow_its_options() {
    let sandbox = Sandbox::new();
    sandbox.run("generate objects --count 20000 -o o.csv");
    sandbox.run("build o.csv --no-diagram -o s.pvd");
    let limits = "--max-body 1 --max-reply 1 --patience 2 --timeout 100 --workers 1";
    let server =
        Server::start(&sandbox, &format!("--writable --quiet --max-connections 1 {limits}"));
    for (answer, expected) in [
        (server.post(2 << 20, ""), "limit of 1048576 bytes"),
        (server.ask("GET /v1/region?at=0,0&k=20000 HTTP/1.0\r\n\r\n"), "limit of 1048576 bytes"),
        (server.post(9, "{"), "limit of 2s"),
    ] {
        assert!(answer.contains(expected), "{answer}");
    }
    // The one connection goes to the next client only when the server has closed the idle one.
    let mut idle = TcpStream::connect(&server.address).unwrap();
    assert_eq!(server.stats()["refusals"], 3);
    idle.set_nonblocking(true).unwrap();
    assert!(idle.read_to_end(&mut Vec::new()).is_ok());
}
