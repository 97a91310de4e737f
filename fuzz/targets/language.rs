#![no_main]

use resrepl::session::{Layout, Session, Source};

libfuzzer_sys::fuzz_target!(|code: &str| {
    let cursor = code.len() / 2;
    _ = (
        Session::is_complete(code),
        Session::default().complete(code, cursor),
        Session::help_at(code, cursor, Layout::default()),
    );
    // Code that could touch a file is only parsed. A name can be spelt with typographic characters.
    if code.is_ascii() && !["save", "include", "read"].iter().any(|name| code.contains(name)) {
        resrepl_fuzz::run(code);
    } else if let Err(error) =
        Session::parse(Source::new("code", code), &resrepl_fuzz::control()).map(|program| program.cells())
    {
        assert!(error.place().is_none_or(|place| code.get(place.range).is_some()), "{error}");
    }
});
