//! The blocks of an ordered matrix, kept to be run again on other coefficients.

use gb_poly::{Control, Error};

use crate::kernel::{PrimeLanes, Words};
use crate::ordered::{Block, Line, NewSheet};
use crate::ordered_sweep;

/// An ordered matrix in a trace.
#[derive(Clone, Debug)]
pub(crate) struct Recorded {
    pub(crate) columns: Vec<u32>,
    pub(crate) count: usize,
    pub(crate) lessons: Vec<Lesson>,
}

#[derive(Clone, Debug)]
pub(crate) struct Lesson {
    pub(crate) rows: Vec<(u32, Line)>,
    /// The columns whose reducers were asked for, descending, each with the first lane that it served.
    pub(crate) uses: Vec<(u32, u32, Line)>,
    pub(crate) sheets: Vec<NewSheet>,
}

impl Recorded {
    /// Appends the new rows to `stored`, and says whether they have the terms that were recorded.
    pub(crate) fn replay<L: PrimeLanes>(
        &self,
        lanes: &L,
        stored: &mut Vec<Words<L>>,
        control: &Control,
    ) -> Result<bool, Error> {
        let (Self { columns, count, lessons }, trays) = (self, &mut None);
        for Lesson { rows, uses, sheets } in lessons {
            let mut uses = uses.iter().peekable();
            let reducer = &mut |column: usize| {
                while uses.next_if(|used| used.0 as usize > column).is_some() {}
                uses.next_if(|used| used.0 as usize == column).map(|&(_, first, line)| (line, first as usize))
            };
            let block = Block { columns, count: *count, rows, reducer, trays, control };
            if rows.len() > L::WIDTH || ordered_sweep::reduce(lanes, stored, block)? != *sheets {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
