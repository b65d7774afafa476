//! Model files.

use levelsmith::{ErrorKind, Generator, Problem};

use crate::{assert_says, trained_builtins};

fn model() -> Vec<u8> {
    Generator::builtin("binary").unwrap().to_bytes().unwrap()
}

fn replaced(old: &[u8], new: &[u8]) -> Vec<u8> {
    let mut bytes = model();
    let at = bytes.windows(old.len()).position(|window| window == old).unwrap();
    bytes[at..at + new.len()].copy_from_slice(new);
    bytes
}

#[test]
fn built_in_models_are_small_hold_their_problem_and_save_unchanged() {
    for generator in trained_builtins() {
        let name = generator.problem().name();
        let file = std::fs::read(format!("models/{name}.onnx")).unwrap();
        assert!(file.len() < 1_000_000);
        assert_eq!(generator.problem().source(), Problem::builtin(name).unwrap().source());
        assert!(generator.to_bytes() == Some(file));
    }
}

#[test]
fn a_model_cut_anywhere_is_refused() {
    let model = model();
    for length in
        (0..model.len()).filter(|it| it % 499 == 0 || *it < 600 || model.len() - it < 1500)
    {
        assert_says(Generator::from_bytes(&model[..length]), &["damaged or cut short"]);
    }
}

#[test]
fn a_changed_byte_is_refused_or_makes_no_difference() {
    let model = model();
    for at in (0..model.len()).filter(|it| it % 499 == 0 || *it < 600 || model.len() - it < 1500) {
        let mut changed = model.clone();
        changed[at] ^= 1 << (at % 8);
        match Generator::from_bytes(changed) {
            Ok(generator) => assert!(generator.to_bytes().unwrap() == model, "byte {at}"),
            Err(error) => assert_eq!(error.kind(), ErrorKind::Model),
        }
    }
}

#[test]
fn other_files_are_named_for_what_they_are() {
    assert_says(
        Generator::from_bytes(replaced(b"format\x12\x011", b"format\x12\x012")),
        &["format \"2\"", "update"],
    );
    assert_says(Generator::from_bytes(replaced(b"Relu", b"Tanh")), &["node 1 (\"Tanh\")"]);
    assert_says(
        Generator::from_bytes("version https://git-lfs.github.com/spec/v1"),
        &["git lfs pull"],
    );
    assert_says(Generator::from_bytes("{ \"version\": 1 }"), &["not an ONNX file"]);
    assert_says(
        Generator::from_bytes(b"\x08\x07\x12\x07pytorch\x3a\x00"),
        &["made by \"pytorch\""],
    );
}
