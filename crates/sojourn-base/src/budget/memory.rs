//! Detects that memory is about to run out, since a failed allocation would end the whole process.
//!
//! Tables grow by doubling, and many at the same moment. So work goes on only while its memory could still double. The
//! test allocates a block of that size and frees it untouched, which detects any cap without knowing what sets it.

pub(super) use platform::Memory;

const MEGABYTE: usize = 1 << 20;
/// More memory than the work between two checks can allocate.
const LEAST_ROOM: usize = 64 * MEGABYTE;

/// What is expected of the work to come.
#[derive(Clone, Copy, PartialEq)]
pub enum Outlook {
    Usual,
    /// The work may well be endless, and fills memory slowly. So it goes on only where there is ample room, and
    /// elsewhere is refused in seconds.
    Doubtful,
}

fn can_allocate(bytes: usize) -> bool {
    let mut block = Vec::<u8>::new();
    let is_granted = block.try_reserve_exact(bytes).is_ok();
    // An allocation that nothing sees would be optimised away.
    std::hint::black_box(&block);
    is_granted
}

#[cfg(not(target_arch = "wasm32"))]
mod platform {
    use super::{LEAST_ROOM, MEGABYTE, Outlook, can_allocate};
    use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

    const AMPLE_ROOM: usize = 1600 * MEGABYTE;

    #[derive(Default)]
    pub(in crate::budget) struct Memory {
        system: Option<System>,
        /// The resident bytes at the first check, which may belong to a program that embeds Sojourn.
        before: Option<u64>,
    }

    impl Memory {
        pub fn is_short(&mut self, outlook: Outlook) -> bool {
            let system = self.system.get_or_insert_with(System::new);
            let resident = resident_bytes(system).unwrap_or(0);
            let held = resident.saturating_sub(*self.before.get_or_insert(resident));
            // With overcommit an allocation succeeds even if the pages do not exist, so free memory is checked too.
            let is_nearly_full = held > LEAST_ROOM as u64 && free_bytes(system).is_some_and(|free| free < held / 4);
            let least = if outlook == Outlook::Doubtful { AMPLE_ROOM } else { LEAST_ROOM };
            is_nearly_full || !can_allocate(usize::try_from(held).unwrap_or(usize::MAX).max(least))
        }
    }

    fn resident_bytes(system: &mut System) -> Option<u64> {
        let (own, memory) = (sysinfo::get_current_pid().ok()?, ProcessRefreshKind::nothing().with_memory());
        system.refresh_processes_specifics(ProcessesToUpdate::Some(&[own]), false, memory.without_tasks());
        Some(system.process(own)?.memory())
    }

    /// The free memory and swap of the machine, or of the container if that has less.
    fn free_bytes(system: &mut System) -> Option<u64> {
        system.refresh_memory();
        let machine = (system.total_memory() > 0).then(|| system.available_memory() + system.free_swap())?;
        let container = system.cgroup_limits().map(|it| it.total_memory.saturating_sub(it.rss) + it.free_swap);
        Some(container.unwrap_or(machine).min(machine))
    }
}

#[cfg(target_arch = "wasm32")]
mod platform {
    use super::{LEAST_ROOM, MEGABYTE, Outlook, can_allocate};

    /// A module's memory never shrinks, so past some size it says little about what is held now.
    const MOST_ROOM: usize = 640 * MEGABYTE;
    const PAGE: usize = 1 << 16;

    #[derive(Default)]
    pub(in crate::budget) struct Memory {}

    impl Memory {
        /// The test block grows the memory too, so half of the memory's size stands in for what the work holds.
        pub fn is_short(&mut self, _: Outlook) -> bool {
            let half = core::arch::wasm32::memory_size::<0>() * (PAGE / 2);
            half >= LEAST_ROOM && !can_allocate(half.min(MOST_ROOM))
        }
    }
}
