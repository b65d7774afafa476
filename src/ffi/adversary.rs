//! The hooks of adversarial training. A build without the trainer exports them too, so that bindings link.
#![cfg_attr(not(feature = "trainer"), allow(unused))]

use std::ffi::c_char;

use super::handles::Handle;
use super::pointers::{Buffer, In, Out};
use super::scene::LsmScene;
use super::status::{LsmStatus, with_trainer};

/// Writes the auxiliary inputs of an agent's episode, in the description's order. They are drawn at
/// its first decision. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_scene_get_auxiliary(
    scene: LsmScene,
    role: u32,
    agent: u64,
    values: Buffer<f32>,
    capacity: u64,
    needed: Out<u64>,
) -> LsmStatus {
    with_trainer!({
        let found = scene.get()?.lock().0.auxiliary(role as usize, agent)?;
        values.write_all(&found, capacity, needed, "values")
    })
}

/// Gives an agent's later episodes these auxiliary inputs, each from -1 to 1, until it is removed.
/// With NULL and 0, they are drawn again. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_scene_set_auxiliary(
    scene: LsmScene,
    role: u32,
    agent: u64,
    values: In<f32>,
    length: u64,
) -> LsmStatus {
    with_trainer!({
        Ok(scene.get()?.lock().0.set_auxiliary(
            role as usize,
            agent,
            &values.copied(length, "values")?,
        )?)
    })
}

/// Reports an amount of a signal, such as one failure of the solver. The decision with that ticket, or
/// for 0 the latest, is credited with what the episode's auxiliary inputs make it worth. `reward` is
/// NULL, or gets that. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_scene_signal(
    scene: LsmScene,
    role: u32,
    agent: u64,
    name: In<c_char>,
    amount: f32,
    ticket: u64,
    reward: Out<f32>,
) -> LsmStatus {
    with_trainer!({
        reward.write(scene.get()?.lock().0.signal(
            role as usize,
            agent,
            name.text("name")?,
            amount,
            ticket,
        )?);
        Ok(())
    })
}

/// Credits a decision for how unlike the role's recent transitions this one is. A transition is some
/// measures, and then the values that name its kinds. `reward` is NULL, or gets the credit. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_scene_reward_variety(
    scene: LsmScene,
    role: u32,
    agent: u64,
    transition: In<f32>,
    length: u64,
    ticket: u64,
    reward: Out<f32>,
) -> LsmStatus {
    with_trainer!({
        let transition = transition.copied(length, "transition")?;
        reward.write(scene.get()?.lock().0.reward_variety(
            role as usize,
            agent,
            &transition,
            ticket,
        )?);
        Ok(())
    })
}

/// Ask this when the solver has passed a piece. `wanted` gets 1 if you should now send a ghost over
/// that piece from rest: by the role's chance, and only while the role learns. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_scene_wants_ghost(scene: LsmScene, role: u32, wanted: Out<u32>) -> LsmStatus {
    with_trainer!({
        wanted.required("wanted")?.write(scene.get()?.lock().0.wants_ghost(role as usize)?.into());
        Ok(())
    })
}

/// Says how a ghost fared. If `has_passed` is 0, the piece needs momentum, and the decision with that
/// ticket gets the ghost's reward. `reward` is NULL, or gets the credit. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_scene_report_ghost(
    scene: LsmScene,
    role: u32,
    agent: u64,
    has_passed: u32,
    ticket: u64,
    reward: Out<f32>,
) -> LsmStatus {
    with_trainer!({
        reward.write(scene.get()?.lock().0.report_ghost(
            role as usize,
            agent,
            has_passed != 0,
            ticket,
        )?);
        Ok(())
    })
}
