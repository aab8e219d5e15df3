use crate::sandbox::Sandbox;

#[test]
fn help_begins_with_the_arguments_and_the_own_options_of_a_command() {
    for (command, first) in [
        ("track", ["<PATH>", "--changes", "--engine"]),
        ("nearest", ["--at", "--points", "--top"]),
        ("plot", ["[PATH]", "--bounds", "--output"]),
        ("cells", ["--bands", "--bounds", "--output"]),
    ] {
        let help = Sandbox::new().output(&format!("{command} --help"));
        let start = &help[help.find("Arguments:").unwrap()..help.find("--tolerance <T>").unwrap()];
        assert!(first.iter().all(|word| start.contains(word)), "{help}");
    }
}

#[test]
fn the_version_is_that_of_the_crate() {
    assert_eq!(
        Sandbox::new().output("--version"),
        concat!("pvd ", env!("CARGO_PKG_VERSION"), "\n")
    );
}
