//! One agent's decisions that have not yet been learnt from.

use serde::{Deserialize, Serialize};

use crate::game::Outcome;

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Mark {
    pub ticket: u64,
    pub episode: u64,
    pub reward: f32,
    /// `None` for a row that is only an observation, there to value the decision before it.
    pub outcome: Option<Outcome>,
}

/// Rows in order. A decision that did not end its episode is followed by another row.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Segment {
    pub marks: Vec<Mark>,
    /// `RolePlan::row_width` for each mark.
    pub rows: Vec<f32>,
}

impl Segment {
    fn width(&self) -> usize {
        self.rows.len() / self.marks.len().max(1)
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Trail {
    segment: Segment,
    /// Rows before this can take no more credit.
    closed: usize,
    /// The decisions among the rest.
    open: usize,
}

impl Trail {
    /// Starts a decision, whose row the caller must append.
    pub fn push(&mut self, ticket: u64, episode: u64) -> &mut Vec<f32> {
        self.segment.marks.push(Mark {
            ticket,
            episode,
            reward: 0.0,
            outcome: Some(Outcome::Continues),
        });
        self.open += 1;
        &mut self.segment.rows
    }

    /// The open decision with that ticket, or for 0 the latest of an episode under way.
    pub fn find(&mut self, ticket: u64) -> Option<&mut Mark> {
        let mut open = self.segment.marks[self.closed..].iter_mut();
        match ticket {
            0 => open.next_back().filter(|mark| mark.outcome == Some(Outcome::Continues)),
            _ => open.rfind(|mark| mark.ticket == ticket && mark.outcome.is_some()),
        }
    }

    /// Ends the episode under way. An interruption is valued at `last_look`, or else where the last
    /// decision was made.
    pub fn finish(&mut self, outcome: Outcome, last_look: Option<&[f32]>) {
        let (length, width) = (self.segment.rows.len(), self.segment.width());
        let Some(last) = self.find(0) else { return };
        last.outcome = Some(outcome);
        let look = Mark { outcome: None, ..*last };
        if outcome == Outcome::Interrupted {
            self.segment.marks.push(look);
            self.segment.rows.extend_from_within(length - width..);
            last_look
                .into_iter()
                .for_each(|it| self.segment.rows[length..][..it.len()].copy_from_slice(it));
        }
    }

    /// Closes all but the last `keep` decisions, and returns how many that was.
    pub fn close(&mut self, keep: usize) -> usize {
        let closing = self.open.saturating_sub(keep);
        for _ in 0..closing {
            let later = self.segment.marks[self.closed + 1..].iter();
            self.closed += 1 + later.take_while(|mark| mark.outcome.is_none()).count();
        }
        self.open -= closing;
        closing
    }

    /// Removes the closed rows.
    pub fn cut(&mut self) -> Option<Segment> {
        let (closed, width) = (std::mem::take(&mut self.closed), self.segment.width());
        let last = *self.segment.marks[..closed].last()?;
        let Segment { marks, rows } = &self.segment;
        // The few open rows are copied, so that the many closed ones need not be.
        let mut rest = Segment {
            marks: Vec::with_capacity(marks.len()),
            rows: Vec::with_capacity(rows.len()),
        };
        rest.marks.extend_from_slice(&marks[closed..]);
        rest.rows.extend_from_slice(&rows[closed * width..]);
        let mut cut = std::mem::replace(&mut self.segment, rest);
        let needs_look = last.outcome == Some(Outcome::Continues);
        cut.marks.truncate(closed + usize::from(needs_look));
        cut.rows.truncate(cut.marks.len() * width);
        cut.marks[closed..].iter_mut().for_each(|mark| mark.outcome = None);
        Some(cut)
    }

    /// The episode of the oldest open decision.
    pub fn oldest_open(&self) -> Option<u64> {
        self.segment.marks.get(self.closed).map(|mark| mark.episode)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Outcome::*;

    #[test]
    fn a_cut_holds_the_closed_decisions_and_what_values_them() {
        let mut trail = Trail::default();
        for ticket in 1..=5 {
            trail.push(ticket, 0).push(ticket as f32);
            if ticket == 2 {
                trail.finish(Interrupted, Some(&[2.5]));
            }
        }
        trail.find(2).unwrap().reward = 7.0;
        assert_eq!(trail.close(2), 3);
        assert!(trail.find(3).is_none() && trail.find(4).is_some());
        let cut = trail.cut().unwrap();
        let outcomes: Vec<_> = cut.marks.iter().map(|mark| mark.outcome).collect();
        assert_eq!(outcomes, [Some(Continues), Some(Interrupted), None, Some(Continues), None]);
        assert_eq!((cut.rows, cut.marks[1].reward), (vec![1.0, 2.0, 2.5, 3.0, 4.0], 7.0));

        trail.finish(Ended, None);
        assert!(trail.find(0).is_none() && trail.cut().is_none());
        assert_eq!((trail.close(0), trail.cut().unwrap().rows), (2, vec![4.0, 5.0]));
    }
}
