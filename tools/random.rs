//! Seeded random choices for the tools that write Fortran.

/// The modulus of Park and Miller's generator, 2³¹ − 1.
const MODULUS: u64 = 2_147_483_647;
const MULTIPLIER: u64 = 48_271;
/// The draws that are thrown away, so that similar seeds do not begin with similar choices.
const WARM_UP_DRAWS: usize = 9;

/// Park and Miller's generator.
pub struct Random {
    /// The state is never zero, where it would stay.
    state: u64,
}

impl Random {
    pub fn new(seed: u64) -> Self {
        let mut random = Self {
            state: seed % (MODULUS - 1) + 1,
        };
        for _ in 0..WARM_UP_DRAWS {
            random.below(2);
        }
        random
    }

    /// Draws a whole number from 0 up to, but not including, `limit`.
    pub fn below(&mut self, limit: usize) -> usize {
        self.state = self.state * MULTIPLIER % MODULUS;
        // The draw uses the upper 23 of the state's 31 bits. Any change to this would change the
        // Fortran that a recorded seed gives.
        (self.state >> 8) as usize % limit
    }

    /// Returns true once in `count` times, on average.
    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    /// Draws one of the choices.
    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}
