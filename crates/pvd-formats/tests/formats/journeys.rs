//! Paths in degrees.

use pvd_formats::{Error, PathReader};
use pvd_model::Space;

/// Each position as `track:longitude@time`, with `|` before the start of a track.
pub(crate) fn journey(file: impl std::io::Read) -> Result<String, Error> {
    let (mut reader, mut all) = (PathReader::new(file, "p", Space::Globe)?, String::new());
    while let Some(batch) = reader.next_batch()? {
        all += if batch.starts_track { "|" } else { "" };
        for (index, &point) in batch.points.iter().enumerate() {
            let time = batch.times.map_or("", |times| &times[index]);
            all += &format!("{}:{}@{time} ", batch.track, Space::Globe.coordinates(point)[0]);
        }
    }
    Ok(format!("{all}skipped {}", reader.report().blank.count))
}

pub(crate) const WAYPOINT: &str = r#"<wpt lat="0" lon="1"/>"#;
pub(crate) const ROUTE: &str = r#"<rte><rtept lat="0" lon="2"/></rte>"#;
pub(crate) const TRACK: &str = r#"<trk><name>A &amp; B</name><trkseg/><trkseg>
    <trkpt lat="0" lon="3"><time>T1</time><extensions><e:time>no</e:time></extensions></trkpt>
    <trkpt lat="" lon=""/><trkpt lon="4" lat="0"/></trkseg><trkseg><trkpt lat="0" lon="5"/></trkseg></trk>"#;
pub(crate) const LINES: &str = r#"{"type":"FeatureCollection","features":[
    {"type":"Feature","properties":{"coordTimes":["T1","T2"]},"geometry":{"type":"LineString","coordinates":[[1,0,9],[2,0,9]]}},
    {"type":"Feature","properties":null,"geometry":null},
    {"type":"Feature","properties":{"name":"b"},"geometry":{"type":"MultiLineString","coordinates":[[[3,0]],[[4,0]]]}}]}"#;

#[test]
fn gpx_gives_tracks_or_else_routes_or_else_waypoints() {
    for (body, expected) in [
        ([WAYPOINT, ROUTE, TRACK], "|A & B:3@T1 A & B:4@ |A & B:5@ skipped 1"),
        ([WAYPOINT, ROUTE, "<trk><trkseg/></trk>"], "|1:2@ skipped 0"),
        ([WAYPOINT, WAYPOINT, ""], "|1:1@ 1:1@ skipped 0"),
    ] {
        assert_eq!(journey(format!("<gpx>{}</gpx>", body.concat()).as_bytes()).unwrap(), expected);
    }
}

#[test]
fn geojson_and_tables_give_tracks_and_times() {
    assert_eq!(journey(LINES.as_bytes()).unwrap(), "|1:1@T1 1:2@T2 |b:3@ |b:4@ skipped 1");
    let table = "Timestamp;Latitude;Longitude;track_id\nT1;0;1,5;a\nT2;;;a\nT3;0;2;b";
    assert_eq!(journey(table.as_bytes()).unwrap(), "|a:1.5@T1 |b:2@T3 skipped 1");
}

#[test]
fn mistakes_get_their_cause() {
    for (file, cause) in [
        ("x,y\n1,2", "on the globe"),
        ("<kml/>", "not <gpx>"),
        ("<gpx><trk>", "cut short"),
        ("<gpx>\n<wpt lat='north' lon='1'/></gpx>", "line 2: \"north\" is not a number"),
        (&format!("<gpx>{}", "<a>".repeat(200)), "nesting"),
        (&format!("<gpx>{}", "a".repeat(17 << 20)), "longer than the limit"),
    ] {
        let message = journey(file.as_bytes()).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    for file in ["lon,lat\n1,2", "<gpx/>", LINES] {
        let error = PathReader::new(file.as_bytes(), "p", Space::Plane).err().unwrap();
        assert!(error.to_string().contains("the path is in degrees"));
    }
}
