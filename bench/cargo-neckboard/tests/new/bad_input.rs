//! Each mistake gets its cause, exit status 2, and no files.

use crate::{Folder, assert_has};

#[test]
fn is_refused_and_nothing_is_written() {
    let interface = "interface bus; logic x; endinterface\nmodule m(bus b); endmodule\n";
    let files = [
        ("m.sv", "module m; endmodule\n"),
        ("broken.sv", "module m(; endmodule\n"),
        ("bus.sv", interface),
        ("loop.f", "-f loop.f\n"),
        ("full/kept", "mine"),
    ];
    let folder = Folder::with("bad", &files);
    for (arguments, cause) in [
        ("tb --top m gone.sv", "cannot read gone.sv: No such file"),
        ("tb --top other m.sv", "other"),
        ("tb --top m broken.sv", "syntax error"),
        ("tb --top m bus.sv", "nterface"),
        ("tb --top m loop.f", "includes itself"),
        ("tb --top m full", "not a file"),
        ("tb --top m m.sv --bench full", "no checkout"),
        ("full --top m m.sv", "not empty"),
        ("m.sv/tb --top m m.sv", "Not a directory"),
    ] {
        let arguments: Vec<&str> = ["new"].into_iter().chain(arguments.split(' ')).collect();
        assert_has(&folder.run(&arguments, 2), cause);
        assert_eq!(folder.0.read_dir().unwrap().count(), files.len());
    }
    assert_eq!(folder.read("full/kept"), "mine");
}
