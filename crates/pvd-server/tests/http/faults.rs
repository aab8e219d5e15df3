//! The remote source before servers that fail, lag or are replaced.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use pvd::{BuildOptions, Engine, Object, Space, Tolerance, Update};
use pvd_client::{Error, Remote, wire};

use crate::support::{Site, at, disc, eager, index, loopback, query};

#[derive(Clone, Copy)]
enum Step {
    Forward(SocketAddr),
    /// Forwards the request, and hangs up in place of the answer.
    Lose(SocketAddr),
    /// Says nothing until the client hangs up.
    Stall,
    Say(u16, &'static str),
}

/// Stands where a balancer would. It takes one step a request, and repeats the last.
struct Relay {
    url: String,
    steps: Arc<Mutex<Vec<Step>>>,
}

impl Relay {
    fn new(first: Step) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        let relay = Self { url, steps: Arc::new(Mutex::new(vec![first])) };
        let steps = Arc::clone(&relay.steps);
        std::thread::spawn(move || {
            for client in listener.incoming() {
                let mut steps = steps.lock().unwrap();
                let step = if steps.len() > 1 { steps.remove(0) } else { steps[0] };
                drop(steps);
                step.take(&client.unwrap());
            }
        });
        relay
    }

    fn next(&self, steps: &[Step]) {
        *self.steps.lock().unwrap() = steps.to_vec();
    }
}

impl Step {
    fn take(self, mut client: &TcpStream) {
        let (mut reader, mut request, mut length) = (BufReader::new(client), String::new(), 0);
        for line in reader.by_ref().lines().map_while(Result::ok).take_while(|l| !l.is_empty()) {
            length = line.strip_prefix("content-length: ").map_or(length, |n| n.parse().unwrap());
            if line.starts_with("expect:") {
                client.write_all(b"HTTP/1.1 100 Continue\r\n\r\n").unwrap();
            } else {
                request += &format!("{line}\r\n");
            }
        }
        request += "connection: close\r\n\r\n";
        reader.by_ref().take(length).read_to_string(&mut request).unwrap();
        let mut answer = Vec::new();
        match self {
            Self::Forward(address) | Self::Lose(address) => {
                let mut server = TcpStream::connect(address).unwrap();
                server.write_all(request.as_bytes()).unwrap();
                server.read_to_end(&mut answer).unwrap();
            }
            Self::Stall => drop(reader.read_to_end(&mut answer)),
            Self::Say(status, body) => {
                answer = format!("HTTP/1.1 {status} X\r\nconnection: close\r\n\r\n{body}").into();
            }
        }
        if !matches!(self, Self::Lose(_)) {
            let _ = client.write_all(&answer);
        }
    }
}

const BUSY: Step = Step::Say(503, r#"{"error":"busy"}"#);

#[test]
fn a_read_is_retried_as_often_as_allowed_and_a_failed_poll_is_an_error() {
    let site = Site::grid();
    let server = site.serve(loopback());
    let (forward, lose) = (Step::Forward(server.address()), Step::Lose(server.address()));
    let relay = Relay::new(forward);
    let mut query = query(&index(&relay.url, &eager().retries(2)), Engine::Incremental);
    relay.next(&[forward, lose, BUSY, forward]);
    assert_eq!(query.advance(at(0.0, 0.0)).unwrap().id(), "0/0");

    relay.next(&[lose, BUSY, BUSY, forward]);
    let error = query.advance(at(0.0, 0.0)).unwrap_err().to_string();
    assert_eq!(error, format!("no answer from {} after 3 attempts: status 503: busy", relay.url));
    assert_eq!(query.advance(at(0.0, 0.0)).unwrap().id(), "0/0");
    assert_eq!(query.costs().requests, 1);
}

#[test]
fn an_update_is_repeated_only_if_it_had_no_effect() {
    let site = Site::grid();
    let server = site.serve_writable(loopback());
    let forward = Step::Forward(server.address());
    let relay = Relay::new(forward);
    let remote = Remote::connect(&relay.url, &eager().retries(3)).unwrap();
    relay.next(&[BUSY, forward]);
    assert_eq!(remote.update(&Update::default().remove(["0/0"])).unwrap().removed, 1);
    for doubtful in [Step::Lose(server.address()), Step::Say(503, "<html>"), Step::Say(504, "")] {
        relay.next(&[doubtful, forward]);
        assert!(matches!(
            remote.update(&Update::default().remove(["0/1"])),
            Err(Error::Unconfirmed(_))
        ));
    }
    assert_eq!((server.stats().updates, server.stats().refusals), (2, 0));
}

#[test]
fn what_is_not_a_pvd_server_is_called_that() {
    for (step, cause) in [
        (Step::Say(200, "<html>"), "not that of a pvd server"),
        (Step::Say(404, "<html>"), "may not be a pvd server"),
        (Step::Say(302, ""), "status 302"),
        (Step::Say(400, r#"{"error":"a\u001b[2J\nb"}"#), r"a\u{1b}[2J\nb"),
        (Step::Say(200, "a body of more than forty bytes, which is the limit"), "limit of 40"),
    ] {
        let error = Remote::connect(&Relay::new(step).url, &eager().max_reply(40)).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
    let hasty = eager().timeout(Duration::from_millis(50));
    let error = Remote::connect(&Relay::new(Step::Stall).url, &hasty).unwrap_err();
    assert!(error.to_string().ends_with("after 1 attempt: it timed out"), "{error}");
}

#[test]
fn what_came_from_a_lagging_copy_is_dropped_at_the_next_position() {
    let site = Site::grid();
    let copy = site.copy();
    site.open(true).update(&Update::default().insert([disc("new", 24.0, 14.0)])).unwrap();
    let servers = [&site, &copy].map(|site| site.serve(loopback()));
    let [fresh, lagging] = servers.each_ref().map(|server| Step::Forward(server.address()));
    for engine in [Engine::Precomputed, Engine::Incremental] {
        let relay = Relay::new(fresh);
        let mut query = query(&index(&relay.url, &eager().poll(Duration::MAX)), engine);
        relay.next(&[lagging, fresh]);
        assert_eq!(query.advance(at(23.0, 13.0)).unwrap().id(), "2/1");
        assert_eq!(query.advance(at(23.0, 13.0)).unwrap().id(), "new");
    }
}

#[test]
fn a_rebuilt_store_is_followed_unless_its_space_or_tolerance_differs() {
    let options = BuildOptions::default();
    let sites = [
        Site::new(Space::Plane, vec![disc("old", 0.0, 0.0)], &options),
        Site::new(Space::Plane, vec![disc("rebuilt", 500.0, 0.0)], &options),
        Site::new(Space::Line, vec![Object::interval("a", 0.0, 1.0).unwrap()], &options),
        Site::new(Space::Plane, vec![disc("a", 0.0, 0.0)], &options.tolerance(Tolerance::MAX)),
    ];
    let servers = sites.each_ref().map(|site| site.serve(loopback()));
    let [old, rebuilt, line, loose] = servers.each_ref().map(|one| Step::Forward(one.address()));
    let relay = Relay::new(old);
    let mut polling = query(&index(&relay.url, &eager()), Engine::Precomputed);
    let mut fetching = query(&index(&relay.url, &eager().poll(Duration::MAX)), Engine::Sampled);
    for query in [&mut polling, &mut fetching] {
        for (step, expected) in [
            (old, "old"),
            (rebuilt, "rebuilt"),
            (rebuilt, "rebuilt"),
            (line, "are on the line with tolerance 1e-6"),
            (loose, "are in the plane with tolerance 1e-1"),
        ] {
            relay.next(&[step]);
            let answer = query.advance(at(1.0, 1.0));
            let answer = answer.map_or_else(|error| error.to_string(), |found| found.id().into());
            assert!(answer.ends_with(expected), "{answer}");
        }
    }
}

#[test]
fn a_binary_answer_that_is_cut_or_damaged_gives_no_panic() {
    let site = Site::new(Space::Plane, vec![disc("a", 0.0, 0.0)], &BuildOptions::default());
    let (store, mut tiles, mut costs) = (site.open(false), Vec::new(), Default::default());
    let (index, mut region) = (store.index(), Default::default());
    let request = pvd_source::RegionRequest::new(at(0.0, 0.0), 1);
    index.source().known_region(&request, &mut region, &mut costs).unwrap();
    index.source().tiles(&pvd::Bounds::at(request.at), &mut tiles, &mut costs).unwrap();
    let head = wire::Head::new(Space::Plane, Tolerance::default(), store.revision(), costs);
    let (of_region, of_tiles) =
        (wire::encode_region(&head, &region), wire::encode_tiles(&head, &tiles));
    let whole = ((head, region), (head, tiles));
    let check = |bytes: &[u8], is_whole: &dyn Fn(&[u8]) -> Result<bool, Error>| {
        assert_eq!(is_whole(bytes), Ok(true));
        for place in 0..bytes.len() {
            assert!(is_whole(&bytes[..place]).is_err());
            let mut damaged = bytes.to_vec();
            damaged[place] = !damaged[place];
            assert_ne!(is_whole(&damaged), Ok(true));
        }
    };
    check(&of_region, &|bytes| Ok(wire::decode_region(bytes)? == whole.0));
    check(&of_tiles, &|bytes| Ok(wire::decode_tiles(bytes)? == whole.1));
}
