//! A figure: a title, and panels stacked one above the other. Each panel is one chart.
//!
//! A figure holds every panel that can be drawn for a result. The user's [`Style`] then chooses
//! among them, and sets the title and the size.

use super::chart::Chart;
use super::label::Label;
use super::layout::Layout;
use super::svg::{Anchor, Canvas};

/// The width of a figure in its own file, in pixels, unless the user gives one.
const DEFAULT_WIDTH: f64 = 860.0;
/// The width of a chart on an HTML page, in pixels. A phone shows it at about its natural size.
pub(super) const NARROW_WIDTH: f64 = 380.0;
/// The font size of a chart on an HTML page, in pixels.
pub(super) const NARROW_FONT_SIZE: f64 = 13.0;
/// The height of the plot area of a chart on an HTML page, in pixels.
const NARROW_PLOT_HEIGHT: f64 = 210.0;

/// A figure is this many times as wide as its font size, within the two limits below.
const WIDTH_PER_FONT_SIZE: f64 = 57.0;
/// The smallest font size, in pixels. It is 8 points, which suits a printed column.
const MIN_FONT_SIZE: f64 = 10.7;
/// The largest font size, in pixels, which suits a screen.
const MAX_FONT_SIZE: f64 = 15.0;

/// The font size of the figure's title, as a multiple of the ordinary font size.
const TITLE_SIZE: f64 = 1.2;
/// The height of a line of the figure's title, as a multiple of the ordinary font size.
const TITLE_LINE_HEIGHT: f64 = 1.5;

/// The distance from the top to the middle of the title's first line, in ordinary font sizes.
const TITLE_FIRST_LINE: f64 = 1.1;

/// The space that the title takes besides its lines, in ordinary font sizes.
const TITLE_PADDING: f64 = 0.7;

/// A plot area's height as a fraction of the figure's width, unless the user gives a height.
const DEFAULT_ASPECT_RATIO: f64 = 0.32;
/// Unless the user gives a height, a plot area is at least this many font sizes high.
const MIN_DEFAULT_PLOT_HEIGHT: f64 = 13.0;
/// A plot area that is fewer font sizes high than this cannot be read, and is refused.
const MIN_PLOT_HEIGHT: f64 = 4.0;
/// A drawing of blades needs this many times the height of a plot of curves.
const DRAWING_HEIGHT_FACTOR: f64 = 1.4;

/// What the user asks of a figure.
#[derive(Debug, Clone, Default)]
pub(crate) struct Style {
    /// A title to replace the figure's. An empty one removes the panels' titles too.
    pub title: Option<String>,
    /// The width in pixels, and the height if the user gave one.
    pub size: Option<(f64, Option<f64>)>,
    /// The names of the panels to draw, from the top down. If it is empty, the defaults are drawn.
    pub panels: Vec<String>,
}

/// Why a figure cannot be drawn in some [`Style`].
pub(crate) struct StyleError {
    pub cause: String,
    pub remedy: String,
}

/// All the panels that can be drawn for one result.
pub(crate) struct Figure {
    title: String,
    panels: Vec<Panel>,
}

struct Panel {
    /// The name by which the user chooses the panel. Several panels may share one.
    name: &'static str,
    chart: Chart,
    /// Whether the panel is drawn when the user chooses none.
    is_default: bool,
}

impl Figure {
    /// A figure with no panels yet.
    pub(super) fn new(title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            panels: Vec::new(),
        }
    }

    /// Adds a panel that is drawn by default.
    pub(super) fn add(&mut self, name: &'static str, chart: Chart) {
        self.panels.push(Panel {
            name,
            chart,
            is_default: true,
        });
    }

    /// Adds a panel that is drawn only if the user names it.
    pub(super) fn add_optional(&mut self, name: &'static str, chart: Chart) {
        self.panels.push(Panel {
            name,
            chart,
            is_default: false,
        });
    }

    /// Draws the default panels at the default size.
    pub(super) fn default_svg(self) -> String {
        // Only a choice of panels or of a height can fail.
        self.styled_svg(&Style::default()).unwrap_or_default()
    }

    /// Draws the figure as the user asked.
    pub fn styled_svg(mut self, style: &Style) -> Result<String, StyleError> {
        if style.title.as_deref() == Some("") {
            for panel in &mut self.panels {
                panel.chart.title = Label::default();
            }
        }

        let (width, height) = style.size.unwrap_or((DEFAULT_WIDTH, None));
        let font_size = (width / WIDTH_PER_FONT_SIZE).clamp(MIN_FONT_SIZE, MAX_FONT_SIZE);
        let charts = self.chosen_charts(&style.panels)?;
        let layouts: Vec<Layout> = charts
            .into_iter()
            .map(|chart| Layout {
                chart,
                width,
                font_size,
            })
            .collect();

        let mut canvas = Canvas::default();
        let title_height = self.draw_title(&mut canvas, style, width, font_size);
        let plot_height = match height {
            Some(height) => fit_plot_height(&layouts, height, title_height, font_size)?,
            None => (DEFAULT_ASPECT_RATIO * width).max(MIN_DEFAULT_PLOT_HEIGHT * font_size),
        };

        let mut top = title_height;
        for layout in &layouts {
            let panel_plot_height = plot_height * height_factor(layout);
            layout.draw(&mut canvas, top, panel_plot_height);
            top += layout.vertical_margins() + panel_plot_height;
        }
        Ok(canvas.into_svg(width, top))
    }

    /// The charts of the panels with these names, or of the default panels if there are no names.
    fn chosen_charts(&self, names: &[String]) -> Result<Vec<&Chart>, StyleError> {
        if names.is_empty() {
            let defaults = self.panels.iter().filter(|panel| panel.is_default);
            return Ok(defaults.map(|panel| &panel.chart).collect());
        }

        let mut charts = Vec::new();
        for name in names {
            if !self.panels.iter().any(|panel| panel.name == name) {
                return Err(StyleError {
                    cause: format!("this result has nothing to draw for `{name}`"),
                    remedy: format!("choose among {}", self.panel_names().join(", ")),
                });
            }
            let named = self.panels.iter().filter(|panel| panel.name == name);
            charts.extend(named.map(|panel| &panel.chart));
        }
        Ok(charts)
    }

    fn panel_names(&self) -> Vec<&str> {
        let mut names: Vec<&str> = self.panels.iter().map(|panel| panel.name).collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    /// Draws the title at the top of the canvas, and returns the height that it takes.
    fn draw_title(&self, canvas: &mut Canvas, style: &Style, width: f64, font_size: f64) -> f64 {
        // The user's title is shown whole, on as many lines as it needs. The default gets one line.
        let title_size = TITLE_SIZE * font_size;
        let mut lines = match &style.title {
            Some(title) => Label::wrap(title, width, title_size),
            None => vec![Label::from(&self.title).shortened(width, title_size)],
        };
        lines.retain(|line| !line.is_empty());
        if lines.is_empty() {
            return 0.0;
        }

        for (index, line) in lines.iter().enumerate() {
            let y = (TITLE_FIRST_LINE + TITLE_LINE_HEIGHT * index as f64) * font_size;
            canvas.text((width / 2.0, y), line, title_size, Anchor::Middle);
        }
        (TITLE_PADDING + TITLE_LINE_HEIGHT * lines.len() as f64) * font_size
    }
}

/// The height of a panel's plot area, relative to that of an ordinary panel.
fn height_factor(layout: &Layout) -> f64 {
    if layout.chart.is_to_scale {
        DRAWING_HEIGHT_FACTOR
    } else {
        1.0
    }
}

/// The height of an ordinary panel's plot area with which the panels just fill `figure_height`.
fn fit_plot_height(
    layouts: &[Layout],
    figure_height: f64,
    title_height: f64,
    font_size: f64,
) -> Result<f64, StyleError> {
    let margins = title_height + layouts.iter().map(Layout::vertical_margins).sum::<f64>();
    let total_factor: f64 = layouts.iter().map(height_factor).sum();
    let plot_height = (figure_height - margins) / total_factor;

    if plot_height < MIN_PLOT_HEIGHT * font_size {
        let pixels = (margins + MIN_PLOT_HEIGHT * font_size * total_factor).ceil();
        // An inch is 96 pixels, and 25.4 mm.
        let millimetres = (pixels * 25.4 / 96.0).ceil();
        return Err(StyleError {
            cause: format!(
                "the panels do not fit into this height: they need {pixels} px, or \
                 {millimetres:.0} mm"
            ),
            remedy: "give only the width, or a greater height".into(),
        });
    }
    Ok(plot_height)
}

/// Draws a single chart, narrow enough for an HTML page on a phone.
pub(super) fn narrow_svg(chart: &Chart) -> String {
    let layout = Layout {
        chart,
        width: NARROW_WIDTH,
        font_size: NARROW_FONT_SIZE,
    };
    let mut canvas = Canvas::default();
    layout.draw(&mut canvas, 0.0, NARROW_PLOT_HEIGHT);
    canvas.into_svg(NARROW_WIDTH, NARROW_PLOT_HEIGHT + layout.vertical_margins())
}
