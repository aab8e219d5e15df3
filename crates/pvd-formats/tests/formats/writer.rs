use pvd_formats::RowWriter;

fn written(fill: impl FnOnce(&mut RowWriter<Vec<u8>>)) -> String {
    let mut rows = RowWriter::new(Vec::new(), ["a", "b"]);
    fill(&mut rows);
    String::from_utf8(rows.finish().unwrap()).unwrap()
}

#[test]
fn text_is_quoted_only_where_it_must_be() {
    let text = written(|rows| {
        rows.text("007").text("Main St, 5").end_row().unwrap();
        rows.text("6\" nail").text("two\nlines").end_row().unwrap();
    });
    assert_eq!(text, "a,b\n007,\"Main St, 5\"\n\"6\"\" nail\",\"two\nlines\"\n");
}

#[test]
fn probabilities_have_nine_decimals() {
    let text = written(|rows| {
        rows.probability(2.0 / 3.0).probability(0.999_999_999_6).end_row().unwrap();
        rows.probability(-1e-12).probability(4.2e-8).end_row().unwrap();
    });
    assert_eq!(text, "a,b\n0.666666667,1.000000000\n0.000000000,0.000000042\n");
}
