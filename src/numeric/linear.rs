//! A solver for dense systems of linear equations.

/// Solves A·x = b by Gaussian elimination with partial pivoting. Returns `None` if A is singular.
///
/// Each of the n rows holds its n coefficients, followed by its right-hand side.
pub(crate) fn solve_linear(mut rows: Vec<Vec<f64>>) -> Option<Vec<f64>> {
    let count = rows.len();

    // Eliminate each column below the diagonal. The zeros are not stored, as nothing reads them.
    for column in 0..count {
        let mut pivot_index = column;
        for index in column + 1..count {
            if rows[index][column].abs() > rows[pivot_index][column].abs() {
                pivot_index = index;
            }
        }
        rows.swap(column, pivot_index);

        let (pivot_row, rows_below) = rows[column..].split_first_mut()?;
        if pivot_row[column] == 0.0 {
            return None;
        }
        let reciprocal = 1.0 / pivot_row[column];
        for row in rows_below {
            let factor = row[column] * reciprocal;
            for (value, pivot_value) in row[column + 1..].iter_mut().zip(&pivot_row[column + 1..]) {
                *value -= factor * pivot_value;
            }
        }
    }

    // Substitute back, from the last unknown to the first.
    let mut solution: Vec<f64> = rows.iter().map(|row| row[count]).collect();
    for column in (0..count).rev() {
        solution[column] /= rows[column][column];
        for above in 0..column {
            solution[above] -= solution[column] * rows[above][column];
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
