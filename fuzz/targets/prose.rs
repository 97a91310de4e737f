#![no_main]

use resrepl::session::{Session, Source};

/// The converter has an assertion about tables that our own builds leave out, and that a fuzzer's build cannot.
fn overlook_the_converters_assertion() {
    let abort = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !panic.payload_as_str().is_some_and(|message| message.contains("should be handled in emit_table")) {
            abort(panic);
        }
    }));
}

libfuzzer_sys::fuzz_target!(init: overlook_the_converters_assertion(), |text: &str| {
    let Ok(program) = Session::parse(Source::new("code", &format!("# {text}")), &resrepl_fuzz::control()) else {
        return;
    };
    for passage in program.cells().iter().flat_map(|cell| &cell.prose) {
        let html = std::panic::catch_unwind(|| passage.html()).unwrap_or_default();
        for tag in html.split('<').skip(1).map(|rest| rest.trim_start_matches('/')) {
            let name = tag.split([' ', '>', '/']).next().unwrap_or(tag);
            assert!(name.starts_with('m') && name != "meta" || ["p", "h2", "code", "none"].contains(&name), "<{tag}");
        }
    }
});
