#![no_main]

use resrepl::session::{Session, Source};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(program) = Session::parse(Source::new("code", &format!("# {text}")), &resrepl_fuzz::control()) else {
        return;
    };
    for passage in program.cells().iter().flat_map(|cell| &cell.prose) {
        for tag in passage.html().split('<').skip(1).map(|rest| rest.trim_start_matches('/')) {
            let name = tag.split([' ', '>', '/']).next().unwrap_or(tag);
            assert!(name.starts_with('m') && name != "meta" || ["p", "h2", "code", "none"].contains(&name), "<{tag}");
        }
    }
});
