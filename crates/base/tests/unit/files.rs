use std::io::{self, BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::{env, fs, thread};

use levelsmith_base::files::write_atomically;

const TARGET: &str = "LEVELSMITH_TEST_TARGET";

fn write(path: &Path, text: &str) -> io::Result<()> {
    write_atomically(path, |file| file.write_all(text.as_bytes()))
}

fn count(folder: &Path) -> usize {
    folder.read_dir().unwrap().count()
}

/// The other tests also run this as a process of its own, with a target. It then says when half is
/// written, and writes the rest once its input is closed.
#[test]
fn a_file_appears_only_when_it_is_whole() {
    let folder = env::var_os(TARGET).is_none().then(|| tempfile::tempdir().unwrap());
    let path = match &folder {
        Some(folder) => folder.path().join("file"),
        None => env::var_os(TARGET).unwrap().into(),
    };
    let before = fs::read(&path).ok();
    let written = write_atomically(&path, |file| {
        file.write_all(b"half")?;
        file.flush()?;
        assert_eq!(fs::read(&path).ok(), before);
        if folder.is_none() {
            println!("writing");
            io::stdin().read_line(&mut String::new())?;
        }
        file.write_all(b" and half")
    });
    written.unwrap();
    assert_eq!(fs::read(path).unwrap(), b"half and half");
}

fn writer_of(path: &Path) -> Command {
    let mut command = Command::new(env::current_exe().unwrap());
    command.args(["a_file_appears_only_when_it_is_whole", "--nocapture"]).env(TARGET, path);
    command
}

fn start_writing(path: &Path) -> Child {
    let mut child = writer_of(path).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.as_mut().unwrap()).lines();
    assert!(lines.any(|line| line.unwrap().ends_with("writing")));
    child
}

#[test]
fn the_next_write_removes_what_a_killed_writer_left_and_spares_a_live_one() {
    let folder = tempfile::tempdir().unwrap();
    let [first, second, other, own] =
        ["first", "second", "other", ".levelsmith-notes.tmp"].map(|it| folder.path().join(it));
    write(&first, "old").unwrap();
    fs::write(own, "a user's").unwrap();
    let (mut killed, mut live) = (start_writing(&first), start_writing(&second));
    killed.kill().unwrap();
    killed.wait().unwrap();
    assert_eq!(count(folder.path()), 4);
    write(&other, "new").unwrap();
    assert_eq!(count(folder.path()), 4, "one has gone, and `other` has come");
    assert!(live.wait().unwrap().success());
    assert_eq!(count(folder.path()), 4);
    let texts = [first, second, other].map(|path| fs::read_to_string(path).unwrap());
    assert_eq!(texts, ["old", "half and half", "new"]);
}

#[test]
fn writers_in_one_folder_never_disturb_each_other() {
    let folder = tempfile::tempdir().unwrap();
    let path = &folder.path().join("shared");
    thread::scope(|scope| {
        for letter in ["a", "b", "c", "d"] {
            scope.spawn(move || (0..40).for_each(|_| write(path, &letter.repeat(9999)).unwrap()));
        }
    });
    let bytes = fs::read(path).unwrap();
    assert_eq!((count(folder.path()), &bytes), (1, &vec![bytes[0]; 9999]));
}

#[test]
fn a_failed_write_leaves_only_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("file");
    write(&path, "old").unwrap();
    let error = write_atomically(&path, |_| Err(io::Error::other("no room"))).unwrap_err();
    assert!(error.to_string().contains("file: cannot write it: no room"), "{error}");
    assert_eq!((count(folder.path()), &*fs::read_to_string(path).unwrap()), (1, "old"));
}

#[cfg(unix)]
#[test]
fn a_replaced_file_keeps_its_permissions_and_its_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let [path, link] = ["file", "link"].map(|name| folder.path().join(name));
    write(&path, "old").unwrap();
    fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
    symlink("file", &link).unwrap();
    write(&link, "new").unwrap();
    assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    assert!(link.is_symlink() && fs::read_to_string(path).unwrap() == "new");
}

#[cfg(target_os = "linux")]
#[test]
fn a_refused_rename_is_tried_again_but_not_for_ever() {
    let (tools, folder) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let (shim, path) = (tools.path().join("refuse_rename.so"), folder.path().join("file"));
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/unit/refuse_rename.c");
    let flags = ["-Wall", "-Werror", "-shared", "-fPIC", source, "-o"];
    assert!(Command::new("cc").args(flags).arg(&shim).status().unwrap().success());
    let run = |refusals| {
        writer_of(&path).env("LD_PRELOAD", &shim).env("REFUSALS", refusals).output().unwrap()
    };
    write(&path, "old").unwrap();
    let errors = String::from_utf8(run("1000").stderr).unwrap();
    assert!(errors.contains("cannot write it: Permission denied"), "{errors}");
    assert_eq!((count(folder.path()), &*fs::read_to_string(&path).unwrap()), (1, "old"));
    assert!(run("5").status.success());
    assert_eq!((count(folder.path()), &*fs::read_to_string(&path).unwrap()), (1, "half and half"));
}
