//! Charts one above the other, as the user wants them.

use super::chart::Chart;
use super::layout::Layout;
use super::svg::{Anchor, Canvas, Label};

/// The width of a figure that is a file of its own, in pixels.
const WIDE: f64 = 860.0;
/// That of one on a page, which a phone shows at about its own size.
pub(super) const NARROW: f64 = 380.0;
pub(super) const NARROW_LETTER: f64 = 13.0;
/// Letters grow with the figure, from 8 points in a journal's column to a size for a screen.
const LETTER: (f64, f64) = (10.7, 15.0);
/// The height of the title's letters and of its lines, in ordinary letters.
const TITLE: f64 = 1.2;
const TITLE_LINE: f64 = 1.5;
/// A frame that is fewer letters high than this cannot be read.
const LOWEST_FRAME: f64 = 4.0;

/// What the user asks of a figure.
#[derive(Debug, Clone, Default)]
pub(crate) struct Style {
    /// It replaces the figure's own; an empty one leaves out the panels' titles too.
    pub title: Option<String>,
    /// The width in pixels, and the height if that is given.
    pub size: Option<(f64, Option<f64>)>,
    /// The names of the panels to draw; none for the usual ones.
    pub panels: Vec<String>,
}

pub(crate) struct Figure {
    title: String,
    panels: Vec<Panel>,
}

struct Panel {
    name: &'static str,
    chart: Chart,
    is_usual: bool,
}

impl Figure {
    pub(super) fn new(title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            panels: Vec::new(),
        }
    }

    /// With a panel that is drawn unless the user chooses others, if there is a chart for it.
    pub(super) fn with(mut self, name: &'static str, chart: impl Into<Option<Chart>>) -> Self {
        self.panels.extend(chart.into().map(|chart| Panel {
            name,
            chart,
            is_usual: true,
        }));
        self
    }

    /// With one that is drawn only on request.
    pub(super) fn offering(mut self, name: &'static str, chart: Chart) -> Self {
        self.panels.push(Panel {
            name,
            chart,
            is_usual: false,
        });
        self
    }

    /// With the usual panels, at the usual size.
    pub(super) fn svg(self) -> String {
        self.styled(&Style::default()).unwrap_or_default()
    }

    /// On failure, gives the cause and the remedy.
    pub fn styled(mut self, style: &Style) -> Result<String, (String, String)> {
        if style.title.as_deref() == Some("") {
            self.panels
                .iter_mut()
                .for_each(|panel| panel.chart.title = Label::default());
        }
        let (width, height) = style.size.unwrap_or((WIDE, None));
        let letter = (width / 57.0).clamp(LETTER.0, LETTER.1);
        let layouts: Vec<Layout> = self
            .chosen(&style.panels)?
            .into_iter()
            .map(|chart| Layout {
                chart,
                width,
                letter,
            })
            .collect();
        // The user's own title is shown whole, on as many lines as it takes.
        let size = TITLE * letter;
        let mut title = match style.title.as_deref() {
            Some(own) => Label::lines(own, width, size),
            None => vec![Label::from(&self.title).within(width, size)],
        };
        title.retain(|line| !line.is_empty());
        let heading = if title.is_empty() {
            0.0
        } else {
            (0.7 + TITLE_LINE * title.len() as f64) * letter
        };
        let margins = heading + layouts.iter().map(Layout::margins).sum::<f64>();
        // A drawing of blades needs more height than a curve.
        let share = |layout: &Layout| if layout.chart.is_to_scale { 1.4 } else { 1.0 };
        let shares: f64 = layouts.iter().map(share).sum();
        let frame = height.map_or((0.32 * width).max(13.0 * letter), |height| {
            (height - margins) / shares
        });
        if frame < LOWEST_FRAME * letter {
            let least = (margins + LOWEST_FRAME * letter * shares).ceil();
            let cause = format!(
                "the panels do not fit into this height: they need {least} px, or {:.0} mm",
                (least * 25.4 / 96.0).ceil()
            );
            return Err((cause, "give only the width, or a greater height".into()));
        }

        let (mut canvas, mut top) = (Canvas::default(), heading);
        for (index, line) in title.iter().enumerate() {
            canvas.text(
                (width / 2.0, (1.1 + TITLE_LINE * index as f64) * letter),
                line,
                size,
                Anchor::Middle,
            );
        }
        for layout in &layouts {
            layout.draw(&mut canvas, top, frame * share(layout));
            top += layout.margins() + frame * share(layout);
        }
        Ok(canvas.finished(width, top))
    }

    /// Several panels may have one name.
    fn chosen(&self, names: &[String]) -> Result<Vec<&Chart>, (String, String)> {
        if names.is_empty() {
            return Ok(self
                .panels
                .iter()
                .filter(|panel| panel.is_usual)
                .map(|panel| &panel.chart)
                .collect());
        }
        let mut charts = Vec::new();
        for name in names {
            let named = self.panels.iter().filter(|panel| panel.name == name);
            if named.clone().next().is_none() {
                let mut offered: Vec<&str> = self.panels.iter().map(|panel| panel.name).collect();
                offered.sort_unstable();
                offered.dedup();
                return Err((
                    format!("this result has nothing to draw for `{name}`"),
                    format!("choose among {}", offered.join(", ")),
                ));
            }
            charts.extend(named.map(|panel| &panel.chart));
        }
        Ok(charts)
    }
}

/// One chart, for a page.
pub(super) fn narrow_svg(chart: &Chart) -> String {
    const FRAME: f64 = 210.0;
    let (layout, mut canvas) = (
        Layout {
            chart,
            width: NARROW,
            letter: NARROW_LETTER,
        },
        Canvas::default(),
    );
    layout.draw(&mut canvas, 0.0, FRAME);
    canvas.finished(NARROW, FRAME + layout.margins())
}
