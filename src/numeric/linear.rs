//! Dense linear equations.

/// Solves A·x = b by Gaussian elimination with partial pivoting; `None` if A is singular.
/// Each of the n rows holds its n coefficients, and then its right-hand side.
pub(crate) fn solve_linear(mut rows: Vec<Vec<f64>>) -> Option<Vec<f64>> {
    let count = rows.len();
    for i in 0..count {
        let larger = |best: usize, row: usize| {
            if rows[row][i].abs() > rows[best][i].abs() {
                row
            } else {
                best
            }
        };
        let largest = (i + 1..count).fold(i, larger);
        rows.swap(i, largest);
        let (pivot_row, below) = rows[i..].split_first_mut()?;
        if pivot_row[i] == 0.0 {
            return None;
        }
        let reciprocal = 1.0 / pivot_row[i];
        for row in below {
            let factor = row[i] * reciprocal;
            for (value, above) in row[i + 1..].iter_mut().zip(&pivot_row[i + 1..]) {
                *value -= factor * above;
            }
        }
    }

    let mut solution: Vec<f64> = rows.iter().map(|row| row[count]).collect();
    for i in (0..count).rev() {
        solution[i] /= rows[i][i];
        for above in 0..i {
            solution[above] -= solution[i] * rows[above][i];
        }
    }
    Some(solution)
}

#[cfg(test)]
mod tests {
    use super::solve_linear;

    #[test]
    fn a_zero_on_the_diagonal_is_pivoted_away() {
        let rows = vec![
            vec![0.0, 2.0, 1.0, 7.0],
            vec![1.0, 1.0, 1.0, 6.0],
            vec![4.0, 0.0, -1.0, 1.0],
        ];
        assert_eq!(solve_linear(rows), Some(vec![1.0, 2.0, 3.0]));
    }

    #[test]
    fn a_singular_system_has_no_solution() {
        assert_eq!(
            solve_linear(vec![vec![1.0, 2.0, 1.0], vec![2.0, 4.0, 1.0]]),
            None
        );
    }
}
