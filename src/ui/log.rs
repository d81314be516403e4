//! `-v` and `-vv`: prints what the libraries report through `tracing`.

use std::{
    fmt::{self, Write},
    sync::atomic::{AtomicBool, Ordering},
    time::Instant,
};

use clap::{Arg, ArgAction, ArgMatches};
use tracing::{Event, Level, Metadata, Subscriber, field::Field, level_filters::LevelFilter, span};

const OPTION: &str = "verbose";

static IS_RAISED: AtomicBool = AtomicBool::new(false);

/// The option, which every command takes.
pub(crate) fn option() -> Arg {
    Arg::new(OPTION)
        .short('v')
        .long(OPTION)
        .action(ArgAction::Count)
        .global(true)
        .display_order(usize::MAX)
        .help("Log each step and wait with its time; twice, also each request and file")
}

/// Starts to log as much as `arguments` ask for. Warnings are always shown.
pub(crate) fn start(arguments: &ArgMatches) {
    let level = match arguments.get_count(OPTION) {
        0 => Level::WARN,
        1 => Level::INFO,
        _ => Level::DEBUG,
    };
    // It fails only if there is a subscriber already.
    let _ = tracing::subscriber::set_global_default(Log { level, started: Instant::now() });
}

/// Logs from now on as much as one `-v` would have.
pub(crate) fn raise() {
    IS_RAISED.store(true, Ordering::Relaxed);
    tracing::callsite::rebuild_interest_cache();
}

/// Whether lines are being logged, which a progress bar would tear.
pub(crate) fn is_on() -> bool {
    LevelFilter::current() > LevelFilter::WARN
}

struct Log {
    level: Level,
    started: Instant,
}

impl Log {
    fn level(&self) -> Level {
        if IS_RAISED.load(Ordering::Relaxed) { self.level.max(Level::INFO) } else { self.level }
    }
}

impl Subscriber for Log {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        // Other people's crates have not promised to keep secrets out of their events.
        metadata.is_event() && *metadata.level() <= self.level() && metadata.target().starts_with("jib")
    }

    fn max_level_hint(&self) -> Option<LevelFilter> {
        Some(self.level().into())
    }

    fn event(&self, event: &Event<'_>) {
        let mut line = String::new();
        event.record(&mut |field: &Field, value: &dyn fmt::Debug| {
            let _ = match field.name() {
                "message" => write!(line, " {value:?}"),
                name => write!(line, " {name}={value:?}"),
            };
        });
        if *event.metadata().level() <= Level::WARN {
            return super::warning(line.trim_start());
        }
        // One event is one line, whatever a package or a server has put in it.
        super::note(format_args!("[{:8.3}s]{}", self.started.elapsed().as_secs_f64(), line.replace('\n', "\\n")));
    }

    fn new_span(&self, _: &span::Attributes<'_>) -> span::Id {
        span::Id::from_u64(1)
    }

    fn record(&self, _: &span::Id, _: &span::Record<'_>) {}

    fn record_follows_from(&self, _: &span::Id, _: &span::Id) {}

    fn enter(&self, _: &span::Id) {}

    fn exit(&self, _: &span::Id) {}
}
