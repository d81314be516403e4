//! The headers that a C or C++ file includes.

use super::{Doubt, Findings, Language, Used};

/// The headers of ISO C and POSIX, and of Perl's own interface, without `.h`.
const STANDARD: &str = "aio arpa/inet assert complex cpio ctype dirent dlfcn endian errno fcntl fenv float fmtmsg \
    fnmatch ftw getopt glob grp iconv inttypes iso646 langinfo libgen limits locale math monetary mqueue net/if netdb \
    netinet/in netinet/tcp nl_types poll pthread pwd regex sched search semaphore setjmp signal spawn stdalign stdarg \
    stdatomic stdbit stdbool stdckdint stddef stdint stdio stdlib stdnoreturn string strings sys/ioctl sys/ipc \
    sys/mman sys/msg sys/resource sys/select sys/sem sys/shm sys/socket sys/stat sys/statvfs sys/time sys/times \
    sys/types sys/uio sys/un sys/utsname sys/wait syslog tar termios tgmath threads time uchar unistd utime utmpx \
    wchar wctype wordexp EXTERN perl XSUB";

/// C++'s own headers are those with neither a folder nor an extension, in lower case.
pub(super) fn is_core(header: &str) -> bool {
    header.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'_')
        || header.strip_suffix(".h").is_some_and(|stem| STANDARD.split(' ').any(|standard| standard == stem))
}

/// Whether the lines of a conditional group are compiled.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Compiled {
    Always,
    Maybe,
    Never,
}

pub(super) fn scan(text: &str) -> Findings {
    let code = without_comments(text);
    let directives = code.lines().zip(1..).filter_map(|(line, number)| {
        let line = line.trim_start().strip_prefix('#')?.trim();
        let (keyword, rest) = line.split_at(line.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(line.len()));
        Some((keyword, rest.trim_start(), number))
    });
    let mut directives = directives.peekable();
    let (mut found, mut outer, mut state) = (Findings::default(), Vec::new(), Compiled::Always);
    while let Some((keyword, rest, line)) = directives.next() {
        match keyword {
            "if" | "ifdef" | "ifndef" => {
                let defines_it =
                    matches!(directives.peek(), Some(&("define", name, _)) if name.split(' ').next() == Some(rest));
                outer.push(state);
                state = state.max(match (keyword, rest) {
                    ("if", "0") => Compiled::Never,
                    ("ifndef", _) if defines_it => Compiled::Always,
                    _ => Compiled::Maybe,
                });
            }
            "else" | "elif" | "elifdef" | "elifndef" => {
                state = outer.last().map_or(state, |outer| Compiled::Maybe.max(*outer));
            }
            "endif" => state = outer.pop().unwrap_or(state),
            "include" | "import" if state != Compiled::Never => {
                match rest.strip_prefix(['<', '"']).and_then(|rest| rest.split_once(['>', '"'])) {
                    Some((name, _)) => found.used.push(Used {
                        language: Language::C,
                        name: name.to_owned(),
                        version: None,
                        line,
                        is_optional: state == Compiled::Maybe,
                    }),
                    None => found.doubts.push(Doubt { line, keyword: format!("#{keyword}") }),
                }
            }
            _ => {}
        }
    }
    found
}

/// Keeps every line break, so that lines keep their numbers.
fn without_comments(text: &str) -> String {
    let (mut code, mut quote) = (String::with_capacity(text.len()), None);
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        match c {
            '/' if quote.is_none() && chars.next_if_eq(&'/').is_some() => {
                while chars.next_if(|c| *c != '\n').is_some() {}
            }
            '/' if quote.is_none() && chars.next_if_eq(&'*').is_some() => {
                while let Some(c) = chars.next().filter(|c| *c != '*' || chars.next_if_eq(&'/').is_none()) {
                    code.extend((c == '\n').then_some(c));
                }
                code.push(' ');
            }
            '\\' => code.extend([c].into_iter().chain(chars.next())),
            _ => {
                quote = match (quote, c) {
                    (None, '"' | '\'') => Some(c),
                    (Some(open), _) if c == open || c == '\n' => None,
                    _ => quote,
                };
                code.push(c);
            }
        }
    }
    code
}
