//! `LevelRequest`.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, JoinHandle};

use godot::classes::{Engine, Os};
use godot::global::Error;
use godot::prelude::*;
use levelsmith::{Backend, GenerateOptions, Generated, Generator, Relay};

use super::generator::Recipe;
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
    recipe: Recipe,
    relay: Relay,
    is_cancelled: Arc<AtomicBool>,
    worker: Option<JoinHandle<levelsmith::Result<Vec<Generated>>>>,
    base: Base<RefCounted>,
}

#[godot_api]
impl LevelRequest {
    /// Emitted once, on the main thread, in a later frame than the request. After an error or
    /// [method cancel] there are no levels.
    #[signal]
    fn completed(levels: Array<Gd<LevelGrid>>);

    /// Stops after the level that is being made. It returns at once.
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

fn work(
    generator: &Generator,
    options: &GenerateOptions,
    (first_seed, count): (u64, usize),
    is_cancelled: &AtomicBool,
) -> levelsmith::Result<Vec<Generated>> {
    let at_once = if generator.backend() == Backend::Builtin { 1 } else { RUNTIME_BATCH };
    let mut levels = Vec::with_capacity(count);
    while levels.len() < count && !is_cancelled.load(Ordering::Relaxed) {
        let seed = first_seed.wrapping_add(levels.len() as u64);
        levels.extend(generator.generate_batch(
            seed,
            at_once.min(count - levels.len()),
            options,
        )?);
    }
    Ok(levels)
}

impl LevelRequest {
    pub(super) fn start(recipe: Recipe, first_seed: u64, count: usize) -> Result<Gd<Self>> {
        let os = Os::singleton();
        let tree =
            Engine::singleton().get_main_loop().and_then(|it| it.try_cast::<SceneTree>().ok());
        let tree = tree.filter(|_| os.get_thread_caller_id() == os.get_main_thread_id());
        let cure = "background generation needs the scene tree's thread. Use generate here.";
        let tree = tree.ok_or_else(|| Failure::new(Error::ERR_UNAVAILABLE, cure))?;

        let (relay, is_cancelled) = (Relay::default(), Arc::new(AtomicBool::new(false)));
        let relayed = recipe.rules.measure().map(|_| recipe.core.with_host(relay.asker()));
        let generator = relayed.unwrap_or_else(|| recipe.core.clone());
        let (options, flag) = (recipe.options.clone(), is_cancelled.clone());
        let worker = thread::Builder::new()
            .name("levelsmith".to_owned())
            .spawn(move || work(&generator, &options, (first_seed, count), &flag))
            .map_err(|error| {
                Failure::new(Error::ERR_CANT_CREATE, format!("cannot start a thread: {error}."))
            })?;
        let request = Gd::from_init_fn(|base| Self {
            done: false,
            levels: Array::new(),
            recipe,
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
        let recipe = this.bind().recipe.clone();
        if let Some(measure) = recipe.rules.measure() {
            this.bind().relay.serve(measure);
        }
        let Some(worker) = this.bind_mut().worker.take_if(|worker| worker.is_finished()) else {
            return;
        };
        Signal::from_object_signal(tree, "process_frame").disconnect(&this.callable("_poll"));
        let fault = |_| Failure::new(Error::ERR_BUG, "a fault in Levelsmith. Please report it.");
        let made = reported(|| Ok(worker.join().map_err(fault)??));
        let made = made.filter(|_| !this.bind().is_cancelled.load(Ordering::Relaxed));
        let levels = recipe.grids(made.unwrap_or_default());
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
