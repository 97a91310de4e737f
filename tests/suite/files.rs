use std::fs;

use crate::support::*;

/// Runs code in a folder that holds one file.
fn with_file(name: &str, content: impl AsRef<[u8]>, code: &str) -> Finished {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(name), content).unwrap();
    resrepl(folder.path(), &["-e", code])
}

#[track_caller]
fn reads(content: &str, wanted: &str) {
    let finished = with_file("data", content, "x = 5; t = 7; read(\"data\")");
    assert_eq!(finished.out.trim_end(), wanted, "{}", finished.err);
}

#[test]
fn formats_are_told_by_content_and_keep_their_names() {
    reads(
        " 2\r\n t**2 + 1.5E-1*e\r\n  - i;\r\n .5*e - 1/2*t;\r\nNotes; free text: sin(x)\r\n",
        "system([t^2 + 3*e/20 - im, e/2 - t/2], [t, e])",
    );
    reads("1 2\nim*x;", "system([im_*x], [im_, x])");
    reads("y, _xx[1], x\n0\ny/2 - _xx[1]^2,\n-3/4*y", "system([-_xx1^2 + y/2, -3*y/4], [y, _xx1, x])");
    let bertini = "% note\nCONFIG\n MPTYPE: 2;\nEND;\nINPUT\nvariable_group x; variable_group b;\nfunction f, g; constant c;\nc = 2*I; % why\ns = x + c;\ng = b; f = s^2;\nEND;";
    reads(bertini, "system([x^2 + 4*im*x - 4, b], [x, b])");
}

#[test]
fn what_cannot_be_represented_is_refused_by_name_and_line() {
    let cases = [
        ("x\n65521\nx^2", "characteristic 65521", "data:2"),
        ("2\nx;\nsin(y);", "`sin`", "data:3"),
        ("function f;\nhom_variable_group x, y;", "`hom_variable_group`", "data:2"),
        ("variable_group x;\nfunction f;\nf = x - erf(Pi);", "`erf`", "data:3"),
        ("variable_group x;\nrandom r;", "`random`", "data:2"),
        ("3\nx;\ny;", "promises 3 equations", "data:1"),
        ("x\n0\nx + y", "`y` is not among", "data:3"),
        ("1\nx^-1;", "exponent", "data:2"),
    ];
    for (content, words, place) in cases {
        let finished = with_file("data", content, "read(\"data\")");
        assert!(
            finished.status == 1 && finished.err.contains(words) && finished.err.contains(place),
            "{}",
            finished.err
        );
    }
}

#[test]
fn systems_come_back_from_every_format() {
    for (extension, system) in [
        ("phc", "[y^2 - x/3, (1 + 2im)*x - 1e-30], [y, z, x]"),
        ("ms", "[y^2 - x/3, 0, x], [y, z, x]"),
        ("input", "[f1 - im, f1*x], [x, f1]"),
        ("res", "[sqrt(2)*x], [x], basis = legendre"),
    ] {
        let finished = with_file(
            "unused",
            "",
            &format!("P = system({system}); save(P, \"p.{extension}\"); assert(read(\"p.{extension}\") == P)"),
        );
        assert_eq!(finished.status, 0, "{}", finished.err);
    }
    assert_eq!(
        with_file("unused", "", "v = float([x/3, 1/7], bits = 30); save(v, \"v.res\"); assert(read(\"v.res\") == v)")
            .status,
        0
    );
    assert!(
        with_file("unused", "", "save([x - im], \"p.ms\")").err.contains("cannot hold complex coefficients exactly")
    );
    assert!(with_file("unused", "", "save([x - sqrt(2)], \"p.phc\")").err.contains("cannot hold square roots exactly"));
    assert!(with_file("unused", "", "save([e - 1], \"p.phc\")").err.contains("`e` as `v1`"));
}

#[test]
fn scripts_as_people_save_them() {
    let clean = "# Bézout\nx1 = 3\nprint(\"a\", resultant(x^2 + 2*y^2 - x1, x*y - 1, x))\n";
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let typeset = clean
        .replace("^2", "²")
        .replace('-', "−")
        .replace('*', "·")
        .replace(' ', "\u{a0}")
        .replace("x1", "x₁")
        .replace("\"a\"", "“a”")
        .replace("y ", "y\u{200b} ");
    let variants = [
        format!("\u{feff}{clean}").into_bytes(),
        utf16(&format!("\u{feff}{clean}"), u16::to_be_bytes),
        utf16(clean, u16::to_le_bytes),
        clean.replace('-', "\u{96}").chars().map(|c| c as u8).collect(),
        clean.replace('\n', "\r").replace(' ', "\t").into_bytes(),
        format!("#!/usr/bin/env resrepl\r\n{}", clean.trim_end().replace('\n', "\r\n")).into_bytes(),
        typeset.into_bytes(),
    ];
    for variant in variants {
        assert_eq!(with_file("s.res", variant, "include(\"s.res\")").out, "a 2*y^4 - 3*y^2 + 1\n");
    }
    assert_eq!(
        with_file("p", utf16("\u{feff}1\r\nx² − 2·x;", u16::to_le_bytes), "read(\"p\")").out,
        "system([x^2 - 2*x], [x])\n"
    );
}

#[test]
fn paths_start_from_the_script_and_a_solver_file_is_solved() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("sub")).unwrap();
    for (name, content) in [
        ("sub/a.res", "include(\"b.res\")"),
        ("sub/b.res", "len(solve(read(\"c.ms\")))"),
        ("sub/c.ms", "x\n0\nx^3-1"),
        ("loop.res", "include(\"loop.res\")"),
    ] {
        fs::write(folder.path().join(name), content).unwrap();
    }
    assert_eq!(resrepl(folder.path(), &["sub/a.res"]).out, "3\n");
    assert!(resrepl(folder.path(), &["sub/c.ms"]).out.starts_with("3 roots, 1 real."));
    assert!(resrepl(folder.path(), &["loop.res"]).err.contains("includes itself"));
}

#[test]
fn a_failed_save_leaves_the_old_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("m.mtx"), "old").unwrap();
    assert_eq!(resrepl(folder.path(), &["-e", "save([x, 1; 2, 3], \"m.mtx\")"]).status, 1);
    assert_eq!(resrepl(folder.path(), &["-e", "save(1, \"absent/m.json\")"]).status, 1);
    assert_eq!(fs::read_to_string(folder.path().join("m.mtx")).unwrap(), "old");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn other_programs_names_and_square_roots_are_read() {
    reads("2\nx' - x.1;\nx.1^2 - 2;", "system([-x_1 + x_prime, x_1^2 - 2], [x_prime, x_1])");
    reads("variable_group y;\nfunction f;\nf = Pi*y - exp(-1/y);", "system([pi*y - exp(-1/y)], [y])");
    reads("variable_group y;\nfunction f;\nf = y - 12^(1/2) + 4^(-3/2);", "system([y + 1/8 - 2*sqrt(3)], [y])");
}

#[test]
fn phcpack_gets_no_integer_that_it_would_cut() {
    let folder = tempfile::tempdir().unwrap();
    for (value, is_rounded) in [("float(0.001)", false), ("1e-30", false), ("10^30 + 1", false), ("10^30/7", true)] {
        let code = format!(
            "v = exact({value}); save([x - v], \"p.phc\"); w = -subs(read(\"p.phc\").polynomials[1], x = 0)\n\
             assert(abs(w/v - 1) < 1e-68); w == v"
        );
        let finished = resrepl(folder.path(), &["-e", &code]);
        assert_eq!((finished.out.trim() == "false", finished.err.contains("rounded")), (is_rounded, is_rounded));
        let text = fs::read_to_string(folder.path().join("p.phc")).unwrap();
        let mut numbers = text.split(|c: char| !c.is_ascii_digit() && c != '.');
        assert!(finished.status == 0 && numbers.all(|number| number.contains('.') || number.len() <= 18), "{text}");
    }
}

#[test]
fn solver_files_can_be_piped() {
    let folder = tempfile::tempdir().unwrap();
    for text in ["1\nx^3 - 1;\n", "x\n0\nx^3 - 1\n", "variable_group x;\nfunction f;\nf = x^3 - 1;\nEND;\n"] {
        for arguments in [&[][..], &["-"], &["/dev/stdin"]].into_iter().take(if cfg!(unix) { 3 } else { 2 }) {
            let finished = finish(binary(folder.path()).args(arguments), text);
            assert!(finished.out.starts_with("3 roots, 1 real."), "{text}: {}", finished.err);
        }
    }
    assert_eq!(finish(&mut binary(folder.path()), "1\nx = 2; x^2\n").out, "1\n4\n");
}

#[test]
fn no_output_replaces_its_input() {
    let folder = tempfile::tempdir().unwrap();
    let files = [("s.phc", "1\nx - 1;"), ("other.res", "a = 1"), ("self.res", "save(2, \"self.res\")")];
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    for arguments in [&["s.phc", "--html", "./s.phc"][..], &["s.phc", "--html", "other.res"], &["self.res"]] {
        assert_eq!(resrepl(folder.path(), arguments).status, 1, "{arguments:?}");
    }
    let script = fs::File::open(folder.path().join("self.res")).unwrap();
    assert!(cfg!(windows) || !binary(folder.path()).stdin(script).output().unwrap().status.success());
    let prompt = finish(binary(folder.path()).args(["-i", "-e", "b = 2"]), ":save other.res\n");
    assert!(prompt.err.contains(":save! other.res"));
    files.iter().for_each(|(name, text)| assert_eq!(fs::read_to_string(folder.path().join(name)).unwrap(), *text));
    finish(binary(folder.path()).args(["-i", "-e", "b = 2"]), ":save! other.res\n");
    assert_eq!(fs::read_to_string(folder.path().join("other.res")).unwrap(), "b = 2\n");
}

#[cfg(unix)]
#[test]
fn saving_keeps_links_and_owners_and_adds_to_streams() {
    use std::os::unix::fs::{MetadataExt, chown, symlink};
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    symlink("absent.txt", path("link.txt")).unwrap();
    ["first.txt", "owned.txt", "log"].iter().for_each(|name| fs::write(path(name), "old\n").unwrap());
    fs::hard_link(path("first.txt"), path("second.txt")).unwrap();
    // Only the superuser can give a file away; anyone else checks that it stays their own.
    _ = chown(path("owned.txt"), Some(4321), None);
    let owner = fs::metadata(path("owned.txt")).unwrap().uid();
    resrepl(folder.path(), &["-e", "for name in [\"link\", \"first\", \"owned\"] { save(7, name + \".txt\") }"]);
    assert!(path("link.txt").is_symlink() && fs::metadata(path("owned.txt")).unwrap().uid() == owner);
    assert_eq!(
        ["absent.txt", "second.txt", "owned.txt"].map(|name| fs::read_to_string(path(name)).unwrap()),
        ["7\n"; 3]
    );

    let log = fs::File::options().append(true).open(path("log")).unwrap();
    assert!(binary(folder.path()).args(["-e", "1", "--html", "/dev/stdout"]).stdout(log).status().unwrap().success());
    assert!(fs::read_to_string(path("log")).unwrap().starts_with("old\n<!DOCTYPE html>"));
}

#[test]
fn a_completed_path_with_spaces_loads() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("my work.res"), "6*7").unwrap();
    let typed = ":load my\\ work.res\n:load \"my work.res\"\n:load my work.res\n";
    assert_eq!(finish(binary(folder.path()).args(["-i", "-e", ""]), typed).out.matches("42").count(), 3);
}
