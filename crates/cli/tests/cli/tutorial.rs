//! The commands of the tutorial print what it says that they do.

use crate::running::Folder;

#[test]
fn the_tutorial_is_true() {
    let page = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/tutorial.md");
    let (page, folder, mut ran) = (std::fs::read_to_string(page).unwrap(), Folder::new(), 0);
    let blocks = page.split("```console").skip(1).map(|rest| rest.split_once("```").unwrap().0);
    for step in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
        let (line, printed) = step.split_once('\n').unwrap_or((step, ""));
        let run = folder.shell(line);
        assert_eq!(
            (run.status, run.out.trim_end()),
            (0, printed.trim_end()),
            "{line}: {}",
            run.err
        );
        ran += 1;
    }
    assert_eq!(ran, page.matches("\n$ ").count());
}
