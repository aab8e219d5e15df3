use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use pvd_cell::Tile;
use pvd_model::{Bounds, Space, Tolerance};
use pvd_source::{
    Changes, Costs, Info, KnownRegion, RegionRequest, Revision, Source, Summary, Update, Updated,
};
use serde::de::DeserializeOwned;

use crate::ledger::Ledger;
use crate::link::Link;
use crate::schedule::Schedule;
use crate::wire::{self, Head};
use crate::{Error, RemoteOptions};

/// A server as a [`Source`]. Queries that share one share its connections and its polls.
///
/// It starts no thread: when a position arrives and the [interval](RemoteOptions::poll) has passed,
/// that position waits for a poll. So an answer takes in every update that the server had one
/// interval before, or it is an error.
pub struct Remote {
    link: Link,
    schedule: Schedule,
    ledger: Mutex<Ledger>,
    /// That of the ledger, where it can be read without a lock.
    version: AtomicU64,
}

impl Remote {
    /// Asks the server at `http://HOST:PORT` what it holds. A path after the port is kept as a
    /// prefix of every route.
    ///
    /// # Errors
    /// If the address is not of that form, or no pvd server answers there.
    pub fn connect(url: &str, options: &RemoteOptions) -> Result<Self, Error> {
        let (link, schedule) = (Link::new(url, options)?, Schedule::new(options.poll));
        let state: wire::State = parse(&link.get("/v1/summary", wire::JSON)?)?;
        let ledger = Ledger::new(state.summary()?, state.revision()?).into();
        Ok(Self { link, schedule, ledger, version: AtomicU64::new(0) })
    }

    /// Facts about the server's file.
    ///
    /// # Errors
    /// If the server does not answer.
    pub fn info(&self) -> Result<Info, Error> {
        Ok(self.about()?.facts())
    }

    /// The notes that the server's store was built with. Bytes that are not UTF-8 arrive as U+FFFD.
    ///
    /// # Errors
    /// If the server does not answer.
    pub fn notes(&self) -> Result<Vec<u8>, Error> {
        Ok(self.about()?.notes.into())
    }

    /// Makes an update durable in one step. Queries on this value see it from their next position on.
    ///
    /// It is sent again only when the server cannot have seen it, or has said that it did nothing.
    ///
    /// # Errors
    /// [`Error::Unconfirmed`] if it was sent and its fate is unknown. After any other error, such as
    /// a wrong [token](RemoteOptions::token) or an unknown id, nothing has changed.
    pub fn update(&self, update: &Update) -> Result<Updated, Error> {
        let update = wire::Update {
            remove: update.removals().to_vec(),
            insert: update.insertions().iter().map(wire::NewObject::from).collect(),
        };
        let json = serde_json::to_vec(&update).map_err(|e| Error::Invalid(e.to_string()))?;
        let outcome = self.link.post("/v1/update", &json);
        self.schedule.hasten();
        let done: wire::Updated =
            parse(&outcome?).map_err(|cause| Error::Unconfirmed(cause.to_string()))?;
        Ok(done.into())
    }

    fn about(&self) -> Result<wire::Info, Error> {
        parse(&self.link.get("/v1/info", wire::JSON)?)
    }

    fn poll(&self) -> Result<(), Error> {
        let (since, ahead) = {
            let ledger = self.ledger();
            (wire::revision_text(ledger.revision), ledger.ahead())
        };
        let body = self.link.get(&format!("/v1/changes?since={since}"), wire::JSON)?;
        let changes: wire::Changes = parse(&body)?;
        let (summary, revision) = (changes.state.summary()?, changes.state.revision()?);
        let mut ledger = self.ledger();
        check_kind(&ledger.summary, summary.space, summary.tolerance)?;
        ledger.polled(ahead, summary, revision, changes.boxes());
        self.version.store(ledger.version, Ordering::Release);
        Ok(())
    }

    fn fetch<T>(
        &self,
        route: &str,
        decode: impl FnOnce(&[u8]) -> Result<(Head, T), Error>,
        costs: &mut Costs,
    ) -> Result<T, pvd_source::Error> {
        let polled = self.ledger().revision;
        let answer = self.link.get(route, wire::BINARY).and_then(|body| decode(&body));
        let (head, data) = answer.map_err(|cause| self.explain(cause))?;
        self.admit(polled, &head)?;
        *costs += head.costs;
        Ok(data)
    }

    fn admit(&self, polled: Revision, head: &Head) -> Result<(), Error> {
        let mut ledger = self.ledger();
        check_kind(&ledger.summary, head.space, head.tolerance)?;
        if !ledger.answered(polled, head.revision) {
            self.version.store(ledger.version, Ordering::Release);
            self.schedule.hasten();
        }
        Ok(())
    }

    /// A server that now has another space refuses our positions, which would be a riddle.
    fn explain(&self, cause: Error) -> Error {
        let replaced = || {
            let state: wire::State = parse(&self.link.get("/v1/summary", wire::JSON).ok()?).ok()?;
            let Summary { space, tolerance, .. } = state.summary().ok()?;
            check_kind(&self.summary(), space, tolerance).err()
        };
        match cause {
            Error::Refused { status: 400, .. } => replaced().unwrap_or(cause),
            _ => cause,
        }
    }

    fn ledger(&self) -> MutexGuard<'_, Ledger> {
        self.ledger.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Source for Remote {
    fn summary(&self) -> Summary {
        self.ledger().summary
    }

    fn known_region(
        &self,
        request: &RegionRequest,
        region: &mut KnownRegion,
        costs: &mut Costs,
    ) -> Result<(), pvd_source::Error> {
        let (axes, k, room) = (list(request.at.axes()), request.k, wire::finite(request.room));
        let route = format!("/v1/region?axes={axes}&k={k}&room={room:?}");
        self.fetch(&route, wire::decode_region, costs).map(|fetched| *region = fetched)
    }

    fn tiles(
        &self,
        window: &Bounds,
        tiles: &mut Vec<Arc<Tile>>,
        costs: &mut Costs,
    ) -> Result<(), pvd_source::Error> {
        if !window.intersects(window) {
            tiles.clear();
            return Ok(());
        }
        let route = format!("/v1/cells?min={}&max={}", list(window.min), list(window.max));
        self.fetch(&route, wire::decode_tiles, costs).map(|fetched| *tiles = fetched)
    }

    fn version(&self, costs: &mut Costs) -> Result<Option<u64>, pvd_source::Error> {
        self.schedule.when_due(|| self.poll().inspect(|()| costs.polls += 1))?;
        Ok(Some(self.version.load(Ordering::Acquire)))
    }

    fn changes_since(&self, version: u64) -> Result<Changes, pvd_source::Error> {
        Ok(self.ledger().since(version))
    }
}

impl fmt::Debug for Remote {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Remote").field("url", &self.link.url()).finish_non_exhaustive()
    }
}

impl From<Error> for pvd_source::Error {
    fn from(cause: Error) -> Self {
        Self::new(cause)
    }
}

fn check_kind(known: &Summary, space: Space, tolerance: Tolerance) -> Result<(), Error> {
    if (known.space, known.tolerance) == (space, tolerance) {
        return Ok(());
    }
    let kind = |space: Space, tolerance: Tolerance| {
        format!("{} with tolerance {:e}", space.place(), tolerance.get())
    };
    Err(Error::Replaced { before: kind(known.space, known.tolerance), now: kind(space, tolerance) })
}

fn parse<T: DeserializeOwned>(body: &[u8]) -> Result<T, Error> {
    serde_json::from_slice(body).map_err(Error::malformed)
}

/// The fewest digits that read back exactly.
fn list(axes: [f64; 3]) -> String {
    let [x, y, z] = axes.map(wire::finite);
    format!("{x:?},{y:?},{z:?}")
}
