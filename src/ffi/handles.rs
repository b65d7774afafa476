//! The objects that the host holds handles to: the library's only global state.
//!
//! An id is never issued twice, so a stale handle cannot come to name another object.

use std::any::Any;
use std::collections::BTreeMap;
use std::sync::Arc;

use parking_lot::Mutex;

use super::pointers::Out;
use super::status::{Call, Failure, LSM_ERROR_HANDLE};

/// Far from zero, so that a small number passed by mistake names nothing.
const FIRST_ID: u64 = 0x4c53_4d00_0001;

struct Table {
    next_id: u64,
    objects: BTreeMap<u64, Arc<dyn Any + Send + Sync>>,
}

static TABLE: Mutex<Table> = Mutex::new(Table { next_id: FIRST_ID, objects: BTreeMap::new() });

pub trait Handle: Copy {
    type Object: Any + Send + Sync;
    const NOUN: &str;

    fn new(id: u64) -> Self;
    fn id(self) -> u64;

    /// Makes an object and writes its handle.
    fn issue(out: Out<Self>, make: impl FnOnce() -> Call<Self::Object>) -> Call {
        let out = out.required(Self::NOUN)?;
        let object = Arc::new(make()?);
        let mut table = TABLE.lock();
        let id = table.next_id;
        table.next_id += 1;
        table.objects.insert(id, object);
        out.write(Self::new(id));
        Ok(())
    }

    /// The object, which stays alive for the call even if another thread frees its handle.
    fn get(self) -> Call<Arc<Self::Object>> {
        TABLE.lock().find(self)
    }

    /// Hands the object back, so that it is dropped with the table unlocked.
    fn free(self) -> Call<Option<Arc<Self::Object>>> {
        if self.id() == 0 {
            return Ok(None);
        }
        let mut table = TABLE.lock();
        let object = table.find(self)?;
        table.objects.remove(&self.id());
        if table.objects.is_empty() {
            // An emptied map keeps a node, which a host that unloads us would see as a leak.
            table.objects = BTreeMap::new();
        }
        Ok(Some(object))
    }
}

impl Table {
    fn find<H: Handle>(&self, handle: H) -> Call<Arc<H::Object>> {
        let (id, noun) = (handle.id(), H::NOUN);
        let cause = match self.objects.get(&id).map(|object| object.clone().downcast()) {
            Some(Ok(object)) => return Ok(object),
            Some(Err(_)) => "names another kind of object. Check the order of the arguments",
            None if id == 0 => "is null. Check the status of the call that should have made it",
            None if (FIRST_ID..self.next_id).contains(&id) => "has been freed. Make a new one",
            None => "was never issued by this library. Check that it is initialised",
        };
        Err(Failure(LSM_ERROR_HANDLE, format!("the {noun} handle {cause}.")))
    }
}

pub fn free_all() {
    let objects = std::mem::take(&mut TABLE.lock().objects);
    // Another thread may still hold a job, and then dropping ours would not stop it.
    #[cfg(feature = "trainer")]
    for object in objects.values() {
        object.downcast_ref().into_iter().for_each(super::training::HostedTraining::stop);
        object.downcast_ref().into_iter().for_each(super::report::HostedReport::stop);
        object.downcast_ref().into_iter().for_each(|it: &crate::GameTraining| it.0.stop());
    }
    drop(objects);
}

macro_rules! handle {
    ($name:ident, $noun:literal, $object:ty) => {
        impl $crate::ffi::handles::Handle for $name {
            type Object = $object;
            const NOUN: &str = $noun;

            fn new(id: u64) -> Self {
                Self { id }
            }

            fn id(self) -> u64 {
                self.id
            }
        }
    };
}
pub(super) use handle;
