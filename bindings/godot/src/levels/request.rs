//! `LevelRequest`.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, JoinHandle};

use godot::classes::{Engine, Os};
use godot::global::Error;
use godot::prelude::*;
use levelsmith::{Backend, GenerateOptions, Generated, Generator, Relay};

use super::generator::Setup;
use super::grid::LevelGrid;
use crate::errors::{Failure, Result, reported};

/// The levels that ONNX Runtime makes together. Built in, one at a time is as fast.
const RUNTIME_BATCH: usize = 256;

/// Levels that are being made on another thread, by [method LevelGenerator.generate_in_background].
///
/// It stays alive until it has completed, whether or not you keep it.
#[derive(GodotClass)]
#[class(no_init, tool)]
pub struct LevelRequest {
    /// Whether [signal completed] has been emitted.
    #[var(no_set)]
    done: bool,
    /// The levels, once it is done.
    #[var(no_set)]
    levels: Array<Gd<LevelGrid>>,
    setup: Setup,
    relay: Relay,
    is_cancelled: Arc<AtomicBool>,
    worker: Option<JoinHandle<Outcome>>,
    base: Base<RefCounted>,
}

#[godot_api]
impl LevelRequest {
    /// Emitted once, on the main thread, in a later frame than the request. After an error or
    /// [method cancel] there are no levels.
    #[signal]
    fn completed(levels: Array<Gd<LevelGrid>>);

    /// Stops after the level that is being made, or in a distinct batch after up to 1,024. It returns at
    /// once.
    #[func]
    fn cancel(&self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
        self.relay.close();
    }

    #[func(gd_self, rename = _poll)]
    fn poll(this: Gd<Self>, _kept: Gd<Self>, tree: Gd<SceneTree>) {
        Self::advance(this, &tree);
    }
}

/// The levels; or else the error, which is `None` if the work was cancelled.
type Outcome = std::result::Result<Vec<Generated>, Option<levelsmith::Error>>;

fn work(
    generator: &Generator,
    options: &GenerateOptions,
    (first_seed, count): (u64, usize),
    is_cancelled: &AtomicBool,
) -> Outcome {
    let at_once = match generator.backend() {
        // The library knows of repeats only within one call.
        _ if options.distinct => count,
        Backend::Builtin => 1,
        _ => RUNTIME_BATCH,
    };
    let mut levels = Vec::with_capacity(count);
    while levels.len() < count {
        let (seed, left) = (first_seed.wrapping_add(levels.len() as u64), count - levels.len());
        generator.generate_each(seed, at_once.min(left) as u64, options, |made| {
            levels.push(made);
            if is_cancelled.load(Ordering::Relaxed) { Err(None) } else { Ok(()) }
        })?;
    }
    Ok(levels)
}

impl LevelRequest {
    pub(super) fn start(setup: Setup, first_seed: u64, count: usize) -> Result<Gd<Self>> {
        let os = Os::singleton();
        let tree =
            Engine::singleton().get_main_loop().and_then(|it| it.try_cast::<SceneTree>().ok());
        let tree = tree.filter(|_| os.get_thread_caller_id() == os.get_main_thread_id());
        let cure = "background generation needs the scene tree's thread. Use generate here.";
        let tree = tree.ok_or_else(|| Failure::new(Error::ERR_UNAVAILABLE, cure))?;

        let (relay, is_cancelled) = (Relay::default(), Arc::new(AtomicBool::new(false)));
        let relayed = setup.rules.measure().map(|_| setup.core.with_host(relay.asker()));
        let generator = relayed.unwrap_or_else(|| setup.core.clone());
        let (mut options, flag) = (setup.options.clone(), is_cancelled.clone());
        options.threads = 1;
        let worker = thread::Builder::new()
            .name("levelsmith".to_owned())
            .spawn(move || work(&generator, &options, (first_seed, count), &flag))
            .map_err(|error| {
                Failure::new(Error::ERR_CANT_CREATE, format!("cannot start a thread: {error}."))
            })?;
        let request = Gd::from_init_fn(|base| Self {
            done: false,
            levels: Array::new(),
            setup,
            relay,
            is_cancelled,
            worker: Some(worker),
            base,
        });
        // The bound argument is what keeps the request alive.
        let poll = request.callable("_poll").bindv(&varray![&request, &tree]);
        Signal::from_object_signal(&tree, "process_frame").connect(&poll);
        Ok(request)
    }

    fn advance(mut this: Gd<Self>, tree: &Gd<SceneTree>) {
        let setup = this.bind().setup.clone();
        if let Some(measure) = setup.rules.measure() {
            this.bind().relay.serve(measure);
        }
        let Some(worker) = this.bind_mut().worker.take_if(|worker| worker.is_finished()) else {
            return;
        };
        Signal::from_object_signal(tree, "process_frame").disconnect(&this.callable("_poll"));
        let fault = |_| Failure::new(Error::ERR_BUG, "a fault in Levelsmith. Please report it.");
        let made = reported(|| match worker.join().map_err(fault)? {
            Err(Some(error)) => Err(error.into()),
            made => Ok(made.unwrap_or_default()),
        });
        let made = made.filter(|_| !this.bind().is_cancelled.load(Ordering::Relaxed));
        let levels = setup.grids(made.unwrap_or_default());
        this.bind_mut().levels = levels.clone();
        this.bind_mut().done = true;
        this.signals().completed().emit(&levels);
    }
}

impl Drop for LevelRequest {
    /// The game is quitting, and our code must not be running when the library is unloaded.
    fn drop(&mut self) {
        self.cancel();
        self.worker.take().map(JoinHandle::join);
    }
}
