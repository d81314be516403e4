//! Splits Perl into tokens, well enough to tell code from comments, POD, strings, patterns and here-documents.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    Word(&'a str),
    /// With its sigil.
    Variable(&'a str),
    Number(&'a str),
    /// What is between the quotes.
    Text(&'a str),
    /// What is in a `qw`.
    Words(&'a str),
    /// A pattern or a here-document.
    Opaque,
    /// `=>`.
    FatComma,
    /// `->`.
    Arrow,
    Mark(u8),
}

/// The words after which a `/` starts a pattern.
const BEFORE_TERM: &str = "and cmp eq ge grep gt if join le lt map ne not or print push return say split unless \
                           until when while x xor";

struct Lexer<'a> {
    text: &'a str,
    at: usize,
    /// The terminators of the here-documents that start on the next line, and whether each may be indented.
    documents: Vec<(&'a str, bool)>,
    tokens: Vec<(Token<'a>, usize)>,
}

/// Each token with its line.
pub(super) fn tokens(text: &str) -> Vec<(Token<'_>, usize)> {
    let mut lexer = Lexer { text, at: 0, documents: Vec::new(), tokens: Vec::new() };
    let (mut line, mut counted) = (1, 0);
    lexer.start_line();
    while lexer.skip_blanks() {
        line += memchr::memchr_iter(b'\n', &text.as_bytes()[counted..lexer.at]).count();
        counted = lexer.at;
        match lexer.token() {
            Token::Word("__END__" | "__DATA__") if lexer.back(1) != Some(Token::Mark(b'{')) => break,
            token => lexer.tokens.push((token, line)),
        }
    }
    lexer.tokens
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        self.text.get(self.at..).unwrap_or_default()
    }

    fn back(&self, steps: usize) -> Option<Token<'a>> {
        Some(self.tokens.get(self.tokens.len().checked_sub(steps)?)?.0)
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !wanted(c)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    fn take_char(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|c| self.at += c.len_utf8())
    }

    /// Skips whole lines, up to and including the first that `is_last`.
    fn skip_lines(&mut self, is_last: impl Fn(&str) -> bool) {
        for line in self.rest().split_inclusive('\n') {
            self.at += line.len();
            if is_last(line.trim_end_matches('\n')) {
                break;
            }
        }
    }

    fn start_line(&mut self) {
        for (end, may_indent) in std::mem::take(&mut self.documents) {
            self.skip_lines(|line| line == end || (may_indent && line.trim_start() == end));
        }
        while self.rest().strip_prefix('=').is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_alphabetic())) {
            self.skip_lines(|line| line.starts_with("=cut"));
        }
    }

    /// Skips all that is no token, and says whether one follows.
    fn skip_blanks(&mut self) -> bool {
        loop {
            match self.rest().chars().next() {
                None => return false,
                Some('#') => _ = self.take_while(|c| c != '\n'),
                Some('\n') => {
                    self.at += 1;
                    self.start_line();
                }
                Some(c) if c.is_whitespace() => self.at += c.len_utf8(),
                Some(_) => return true,
            }
        }
    }

    fn expects_term(&self) -> bool {
        match self.back(1) {
            Some(Token::Word(word)) => {
                self.back(2) != Some(Token::Arrow) && BEFORE_TERM.split(' ').any(|known| known == word)
            }
            Some(Token::Mark(mark @ (b'+' | b'-'))) => self.back(2) != Some(Token::Mark(mark)),
            // A block has ended if a statement did just before.
            Some(Token::Mark(b'}')) => self.back(2) == Some(Token::Mark(b';')),
            Some(Token::Mark(mark)) => !b")]".contains(&mark),
            None | Some(Token::FatComma) => true,
            Some(_) => false,
        }
    }

    fn token(&mut self) -> Token<'a> {
        let start = self.at;
        let bytes = self.rest().as_bytes();
        match bytes {
            [b'\'' | b'"' | b'`', ..] => Token::Text(self.quoted()),
            [b'/', ..] if self.expects_term() => self.pattern(1),
            [b'0'..=b'9', ..] | [b'v', b'0'..=b'9', ..] => Token::Number(self.take_while(|c| is_word(c) || c == '.')),
            [b'$', ..] | [b'@' | b'%' | b'&' | b'*', b'A'..=b'Z' | b'a'..=b'z' | b'_', ..] => {
                self.at += 1;
                // Punctuation after a sigil is a name too: `$#list`, `$'`.
                if bytes[0] == b'$' && self.rest().starts_with(['#', '\'', '"', '`', '/', '\\']) {
                    self.at += 1;
                }
                self.name();
                Token::Variable(&self.text[start..self.at])
            }
            [b'<', b'<', ..] if self.here_document() => Token::Opaque,
            [b'=', b'>', ..] => self.mark(2, Token::FatComma),
            [b'-', b'>', ..] => self.mark(2, Token::Arrow),
            // The file test, which is no substitution.
            [b'-', b's', b' ' | b'(' | b'$', ..] => self.mark(2, Token::Mark(b'!')),
            [b'*', b'"' | b'\'', b' ' | b';', ..] => self.mark(2, Token::Opaque),
            [mark @ b'/', b'/', ..] | [mark @ b'&', b'&', ..] | [mark @ b'|', b'|', ..] => {
                self.mark(2, Token::Mark(*mark))
            }
            _ if self.rest().starts_with(is_word) => self.word(),
            _ => Token::Mark(self.take_char().and_then(|c| u8::try_from(c).ok()).unwrap_or_default()),
        }
    }

    fn mark(&mut self, length: usize, token: Token<'a>) -> Token<'a> {
        self.at += length;
        token
    }

    fn name(&mut self) -> &'a str {
        let start = self.at;
        self.take_while(is_word);
        while self.rest().starts_with("::") {
            self.at += 2;
            self.take_while(is_word);
        }
        &self.text[start..self.at]
    }

    fn word(&mut self) -> Token<'a> {
        let word = self.name();
        let next = self.rest().trim_start_matches([' ', '\t']);
        if matches!(self.back(1), Some(Token::Arrow | Token::Word("sub"))) || next.starts_with("=>") {
            return Token::Word(word);
        }
        match word {
            _ if next.starts_with('}') => Token::Word(word),
            "q" | "qq" | "qx" => Token::Text(self.delimited()),
            "qw" => Token::Words(self.delimited()),
            "m" | "qr" => self.pattern(1),
            "s" | "tr" | "y" => self.pattern(2),
            "format" if starts_format(next) => {
                self.skip_lines(|line| line.trim_end() == ".");
                Token::Mark(b';')
            }
            _ => Token::Word(word),
        }
    }

    /// Like [`Self::quoted`], after an operator: there, `#` starts a comment only after a space.
    fn delimited(&mut self) -> &'a str {
        if self.rest().starts_with(char::is_whitespace) {
            self.skip_blanks();
        }
        self.quoted()
    }

    /// The text between the delimiter that comes next and its partner.
    fn quoted(&mut self) -> &'a str {
        let open = self.take_char().unwrap_or_default();
        let (start, close, mut depth) = (self.at, partner(open), 0);
        while let Some(c) = self.take_char() {
            match c {
                _ if c == close && depth == 0 => return &self.text[start..self.at - c.len_utf8()],
                _ if c == close => depth -= 1,
                _ if c == open => depth += 1,
                '\\' => _ = self.take_char(),
                _ => {}
            }
        }
        &self.text[start..]
    }

    fn pattern(&mut self, parts: usize) -> Token<'a> {
        if self.rest().starts_with(char::is_whitespace) {
            self.skip_blanks();
        }
        let open = self.rest().chars().next().unwrap_or_default();
        self.quoted();
        if parts == 2 && !self.rest().is_empty() {
            if partner(open) == open {
                self.at -= open.len_utf8();
            }
            self.delimited();
        }
        self.take_while(|c| c.is_ascii_lowercase());
        Token::Opaque
    }

    /// Takes `<<END` and its like, unless this is a shift.
    fn here_document(&mut self) -> bool {
        let start = self.at;
        let may_indent = self.rest().starts_with("<<~");
        self.at += 2 + usize::from(may_indent);
        let end = if matches!(self.back(1), Some(Token::Number(_))) {
            None
        } else if self.rest().starts_with(|c: char| c.is_ascii_alphabetic() || c == '_' || c == '\\') {
            Some(self.take_while(|c| is_word(c) || c == '\\').trim_start_matches('\\'))
        } else {
            self.take_while(|c| c == ' ');
            self.rest().starts_with(['"', '\'', '`']).then(|| self.quoted())
        };
        match end {
            Some(end) => self.documents.push((end, may_indent)),
            None => self.at = start,
        }
        end.is_some()
    }
}

/// Whether `rest`, which follows the word `format`, is an optional name and `=` at the end of a line.
fn starts_format(rest: &str) -> bool {
    let after_name = rest.trim_start_matches(is_word).trim_start_matches([' ', '\t']);
    after_name.strip_prefix('=').is_some_and(|rest| rest.trim_start_matches([' ', '\t']).starts_with('\n'))
}

fn partner(open: char) -> char {
    match open {
        '(' => ')',
        '[' => ']',
        '{' => '}',
        '<' => '>',
        other => other,
    }
}
