# Builds with make, and runs the target `install` if that stays inside the stage. The arguments go to make.
set -e

warn() {
    printf '%s\n' "$*" >>"$JIB_STAGE/warnings"
}

# INSTALL_TOP is the prefix of Lua and its kin, which know no DESTDIR.
make_under() { # PREFIX ARGUMENT...
    under=$1
    shift
    make PREFIX="$under" prefix="$under" INSTALL_TOP="$JIB_STAGE/out" "$@"
}

# Prints the first place outside the build that the commands on its input would plainly write to.
first_stray() {
    here=$(pwd -P) LC_ALL=C awk '
        function judge(path) {
            if (path !~ /^\// || path ~ /^\/dev\// || found != "") return
            if (index(path, ENVIRON["JIB_STAGE"]) == 1 || is_start(path, "here") || is_start(path, "JIB_OUT")) return
            found = path
        }
        function is_start(path, name,    folder) {
            folder = ENVIRON[name]
            sub(/ .*/, "", folder)
            return index(path, folder) == 1
        }
        /\\$/ { held = held substr($0, 1, length($0) - 1); next }
        {
            line = held $0
            held = ""
            gsub(/["\047]/, "", line)
            gsub(/>+/, " > ", line)
            commands = split(line, command, /[;&|]/)
            for (n = 1; n <= commands; n++) {
                count = split(command[n], word, " ")
                first = 1
                while (word[first] ~ /^(then|else|do|sudo|[({])$/) first++
                for (at = count - 1; at >= first; at--) if (word[at] == ">") { judge(word[at + 1]); count = at - 1 }
                if (word[first] ~ /(^|\/)(cp|install|ln|mv|mkdir|rm|touch)$/ && count > first) judge(word[count])
            }
        }
        END { print found }'
}

# A makefile with nothing to install may mean something else by PREFIX.
if ! make_under "$JIB_PLAIN_FINAL" "$@" -npq jib-no-such-goal 2>/dev/null | LC_ALL=C grep -Eq '^install::?( |$)'; then
    make "$@"
    exit
fi
before=$(ls -A "$JIB_OUT")
make_under "$JIB_PLAIN_FINAL" "$@"
# A makefile that fills JIB_OUT by itself has said what its result is.
[ -n "$before" ] || [ -z "$(ls -A "$JIB_OUT")" ] || exit 0

# What the commands would be tells which of the conventions the makefile follows.
for prefix in "$JIB_PLAIN_FINAL" "$JIB_STAGE/out"; do
    LC_ALL=C make_under "$prefix" DESTDIR="$DESTDIR" "$@" -n install >"$JIB_STAGE/commands" 2>&1 || :
    stray=$(first_stray <"$JIB_STAGE/commands")
    if [ -z "$stray" ] && grep -qF -e "$JIB_STAGE/" -e "$JIB_OUT" -e DESTDIR "$JIB_STAGE/commands"; then
        ! grep -qF -e "$JIB_STAGE/out" "$JIB_STAGE/commands" || : >"$JIB_STAGE/out-was-used"
        make_under "$prefix" DESTDIR="$DESTDIR" "$@" install
        exit
    fi
done
warn "\`make install\` was not run, since it ${stray:+would write to \`$stray\` and so }does not follow DESTDIR or PREFIX;" \
    'the result is its folder as `make` left it'
