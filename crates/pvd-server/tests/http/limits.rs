//! The token, the limits, and clients that stall.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::time::Duration;

use pvd::Bounds;
use pvd_client::{Error, Remote};
use pvd_server::Server;

use crate::support::{Answer, Site, TOKEN, ask, at, disc, eager, get, index, loopback, post, send};

const MOMENT: Duration = Duration::from_millis(100);
const EVERYTHING: &str = "/v1/cells?at=0,0&window=1e9";

/// Returns when the server has given the update its turn, and waits for its body of two bytes.
fn begin_update(server: &Server) -> TcpStream {
    let headers = format!("authorization: Bearer {TOKEN}\r\nexpect: 100-continue\r\n");
    let head = format!("POST /v1/update HTTP/1.1\r\nconnection: close\r\n{headers}");
    let (mut stream, mut line) =
        (send(server, &format!("{head}content-length: 2\r\n\r\n")), [0; 25]);
    stream.read_exact(&mut line).unwrap();
    assert_eq!(&line, b"HTTP/1.1 100 Continue\r\n\r\n");
    stream
}

#[test]
fn an_update_needs_a_writable_server_and_its_token() {
    let site = Site::grid();
    post(&site.serve(loopback()), "{}").assert_refuses(403, "read-only");
    post(&site.serve(loopback().writable(TOKEN)), "{}").assert_refuses(403, "reading only");
    for token in ["", "two words"] {
        let refused = Server::start(site.open(false), loopback().writable(token));
        assert!(matches!(refused, Err(pvd_server::Error::Token)));
    }
    let server = site.serve_writable(loopback());
    for (header, cause) in [
        ("", "needs a bearer token"),
        ("authorization: Basic sesame\r\n", "needs a bearer token"),
        ("authorization: Bearer sesam\r\n", "wrong"),
        ("authorization: Bearer sesamE\r\n", "wrong"),
        ("authorization: Bearer sesame2\r\n", "wrong"),
    ] {
        let answer = ask(&server, "POST /v1/update", header, "{}");
        answer.assert_refuses(401, cause);
        assert!(answer.head.contains("www-authenticate: Bearer"));
    }
    assert_eq!(server.stats().updates, 0);
    assert!(!format!("{:?}{:?}", loopback().writable(TOKEN), eager()).contains(TOKEN));
}

#[test]
fn a_long_body_or_head_is_refused() {
    let site = Site::grid();
    let server = site.serve_writable(loopback().max_body(10));
    assert_eq!(post(&server, "{        }").status, 200);
    post(&server, "{         }").assert_refuses(413, "limit of 10 bytes");
    let head = format!("POST /v1/update HTTP/1.1\r\nauthorization: Bearer {TOKEN}\r\n");
    let chunks =
        "transfer-encoding: chunked\r\nconnection: close\r\n\r\nb\r\n{         }\r\n0\r\n\r\n";
    Answer::read(send(&server, &(head + chunks))).assert_refuses(413, "limit of 10 bytes");
    assert_eq!(
        ask(&server, "GET /health", &format!("a: {}\r\n", "b".repeat(20_000)), "").status,
        431
    );

    // More than the sockets hold, so that the refusal comes before it could all be sent.
    let many = vec![disc(&"a".repeat(500), 0.0, 0.0); 12_000];
    let refused = Remote::connect(&server.url(), &eager())
        .unwrap()
        .update(&pvd::Update::default().insert(many));
    assert!(matches!(refused, Err(Error::Refused { status: 413, .. })), "{refused:?}");
}

#[test]
fn k_and_the_size_of_a_window_or_room_are_limited() {
    let site = Site::grid();
    let server = site.serve(loopback().max_k(5).max_reply(3000));
    assert_eq!(get(&server, "/v1/region?at=0,0&k=5").status, 200);
    get(&server, "/v1/region?at=0,0&k=6").assert_refuses(422, "limit of 5");
    for target in [EVERYTHING, "/v1/region?at=0,0&room=1e300"] {
        let binary = "accept: application/vnd.pvd.v1\r\n";
        ask(&server, &format!("GET {target}"), binary, "").assert_refuses(422, "limit of 3000");
    }
    let all = Bounds::at(at(0.0, 0.0)).grown(1e3, 2);
    let error = index(&server.url(), &eager()).objects_around(&all).unwrap_err();
    assert!(error.to_string().contains("limit of 3000 bytes"), "{error}");

    // The objects are within this limit in the file, and over it as JSON.
    let server = site.serve(loopback().max_reply(6000));
    assert_eq!(index(&server.url(), &eager()).objects_around(&all).unwrap().len(), 120);
    get(&server, "/v1/region?at=0,0&room=1e3").assert_refuses(422, "limit of 6000");
}

#[test]
fn work_that_is_not_done_in_time_gets_503() {
    let site = Site::grid();
    let server = site.serve_writable(loopback().timeout(Duration::ZERO).workers(1));
    // The first takes the one worker, unless it is late itself, and the others must wait for it.
    let request = format!("GET {EVERYTHING} HTTP/1.1\r\nconnection: close\r\n\r\n");
    let answers = [(); 8].map(|()| send(&server, &request)).map(Answer::read);
    let late = answers.iter().find(|answer| answer.status != 200).unwrap();
    late.assert_refuses(503, "within the limit");
    assert_eq!(get(&server, "/health").status, 200);

    let mut first = begin_update(&server);
    post(&server, "{}").assert_refuses(503, "another update");
    first.write_all(b"{}").unwrap();
    assert_eq!((Answer::read(first).status, server.stats().updates), (200, 1));
}

#[test]
fn a_client_that_stalls_loses_its_place() {
    let site = Site::grid();
    let server = site.serve_writable(loopback().patience(MOMENT).max_connections(1));
    let unread = format!("GET {EVERYTHING} HTTP/1.1\r\n\r\n").repeat(500);
    for stalled in ["", "GET /health HT", "GET /health HTTP/1.1\r\n\r\n", &unread] {
        let _holder = send(&server, stalled);
        assert_eq!(get(&server, "/health").status, 200);
    }
    assert!(server.stats().requests < 500);
    Answer::read(begin_update(&server)).assert_refuses(408, "did not arrive");
}

#[test]
fn a_stop_sees_an_update_through_and_does_not_wait_for_idle_clients() {
    let site = Site::grid();
    let server = site.serve_writable(loopback().timeout(Duration::MAX).patience(Duration::MAX));
    let mut idle = send(&server, "GET /health HTTP/1.1\r\n\r\n");
    idle.read_exact(&mut [0; 12]).unwrap();
    let mut update = begin_update(&server);
    let stopping = std::thread::spawn(|| server.stop());
    std::thread::sleep(MOMENT);
    update.write_all(b"{}").unwrap();
    assert_eq!(Answer::read(update).json["version"], 2);
    idle.read_to_end(&mut Vec::new()).unwrap();
    stopping.join().unwrap();
    assert_eq!(site.open(true).info().version, 2);
}
