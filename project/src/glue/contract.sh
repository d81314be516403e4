
jib_front() { # VARIABLE FOLDER
    [ -d "$2" ] || return 0
    eval "jib_old=\${$1-}"
    jib_between=:
    case $1 in
        RAKULIB) jib_between=, ;;
        PATH) jib_old=${jib_old:-$jib_default_path} ;;
    esac
    case $2 in *"$jib_between"*)
        printf 'error: "%s" cannot go in a search path, since it holds "%s"\n' "$2" "$jib_between" >&2
        exit 2
    esac
    # An empty entry in MANPATH stands for the defaults.
    [ -n "$jib_old" ] || [ "$1" = MANPATH ] || jib_between=
    export "$1=$2$jib_between$jib_old"
}

jib_use() { # FOLDER VARIABLE:SUBFOLDER...
    jib_used=$1
    shift
    for jib_pair in $jib_search "$@"; do jib_front "${jib_pair%%:*}" "$jib_used/${jib_pair#*:}"; done
    jib_loader=LD_LIBRARY_PATH
    [ "$jib_system" != Darwin ] || jib_loader=DYLD_LIBRARY_PATH
    for jib_lib in "$jib_used/lib64" "$jib_used/lib"; do
        jib_static= jib_shared=
        for jib_file in "$jib_lib"/*; do
            case ${jib_file##*/} in *.so | *.so.* | *.dylib) jib_shared=1 ;; *.a) jib_static=1 ;; esac
        done
        [ -z "$jib_shared" ] || jib_front $jib_loader "$jib_lib"
        [ -z "$jib_shared" ] || jib_libraries=$jib_libraries${jib_lib#"$jib_top"/}:
        [ -z "$jib_shared$jib_static" ] || jib_front LIBRARY_PATH "$jib_lib"
    done
}

# Links each shared library of the dependencies into FOLDER/.jib/libs, where run paths look. The nearest one wins.
jib_link_libraries() { # FOLDER
    [ ! -L "$1/.jib" ] || return 0
    rm -rf "$1/.jib/libs" || return
    [ -n "$jib_libraries" ] || return 0
    mkdir -p "$1/.jib/libs" || return
    [ "$1" = "$jib_out" ] || [ -e "$1/.jib/.gitignore" ] || echo '*' >"$1/.jib/.gitignore"
    jib_links=$(cd -P "$1/.jib/libs" && pwd -P) || return
    jib_common=$jib_links
    jib_up=
    while [ "${jib_top#"$jib_common"/}" = "$jib_top" ] && [ "$jib_top" != "$jib_common" ]; do
        jib_common=${jib_common%/*}
        jib_up=../$jib_up
    done
    jib_down=$jib_top/
    jib_rest=$jib_libraries
    while [ -n "$jib_rest" ]; do
        jib_lib=${jib_rest%%:*}
        jib_rest=${jib_rest#*:}
        for jib_file in "$jib_top/$jib_lib"/*.so "$jib_top/$jib_lib"/*.so.*; do
            [ ! -f "$jib_file" ] ||
                ln -sf "$jib_up${jib_down#"$jib_common"/}$jib_lib/${jib_file##*/}" "$jib_links" || return
        done
    done
}

jib_run() ( # MODE SCRIPT
    # These hold keys and tokens, or describe another build.
    for jib_name in $(env | LC_ALL=C sed -n 's/^\(JIB_[A-Za-z0-9_]*\)=.*/\1/p'); do
        case $jib_name in JIB_HOME | JIB_PLATFORM | JIB_POLICY_*) ;; *) unset "$jib_name" ;; esac
    done
    jib_system=$(uname)
    cd "$jib_folder" || exit 2
    export JIB_OUT="$jib_out" JIB_FINAL="$jib_out"
    jib_libraries=
    jib_surroundings
    jib_linking
    jib_preamble=
    if [ "$jib_system" = Darwin ] && [ -n "${DYLD_LIBRARY_PATH-}" ]; then
        # macOS drops the variable from the environment of /bin/sh, so it travels under another name.
        export JIB_LOADER_PATH="$DYLD_LIBRARY_PATH"
        jib_preamble='export DYLD_LIBRARY_PATH="$JIB_LOADER_PATH"; '
    fi
    jib_mode=$1
    jib_script=$2
    jib_errors=-e
    [ "$jib_mode" != run ] || jib_errors=+e
    set --
    case $jib_mode in build | unstaged) eval "set -- $jib_options" ;; esac
    # Only a command that installs gets a stage.
    case $jib_mode:$jib_script in
        build:* | run:*JIB_FINAL* | run:*JIB_PLAIN_FINAL* | run:*JIB_STAGE* | run:*DESTDIR*) ;;
        *)
            [ "$jib_mode" = clean ] || [ -z "$jib_build" ] || jib_link_libraries "$jib_folder" || exit 2
            exec /bin/sh $jib_errors -c -- "$jib_preamble$jib_script" "$JIB_NODE" "$@" </dev/null
            ;;
    esac

    JIB_STAGE=$(mktemp -d "${TMPDIR:-/tmp}/jib-stage.XXXXXX") || exit 2
    export JIB_STAGE
    trap 'rm -rf "$JIB_STAGE"' EXIT
    trap 'exit 130' HUP INT TERM
    mkdir -p "$jib_out" && jib_link_libraries "$jib_folder" && jib_prepare "$jib_script" || exit 2
    [ -n "$jib_owns_out" ] || : >"$JIB_STAGE/result-is-stated"
    /bin/sh $jib_errors -c -- "$jib_preamble$jib_script" "$JIB_NODE" "$@" </dev/null || exit
    # A folder that the package states may hold its sources, which are not ours to rewrite.
    if [ -n "$jib_owns_out" ] && [ ! -L "$jib_out" ]; then jib_finish movable; else jib_finish; fi || exit 2
    [ -z "$(ls -A "$jib_out")" ] || jib_link_libraries "$jib_out" || exit 2
    [ ! -f "$JIB_STAGE/warnings" ] || sed "s/^/warning: $JIB_NODE: /" "$JIB_STAGE/warnings" >&2
)

# Variants take turns in their folder. The link names the process whose turn it is.
if [ -n "$jib_lock" ]; then
    mkdir -p "${jib_lock%/*}" || exit 2
    jib_turns=0
    until ln -s $$ "$jib_lock" 2>/dev/null; do
        [ -w "${jib_lock%/*}" ] || { printf 'error: cannot make "%s"\n' "$jib_lock" >&2; exit 2; }
        jib_holder=$(readlink "$jib_lock")
        if [ "$jib_holder" != $$ ] && kill -0 "$jib_holder" 2>/dev/null; then
            jib_turns=$((jib_turns + 1))
            [ $jib_turns -ne 300 ] || printf 'waiting for process %s, which holds "%s"\n' "$jib_holder" "$jib_lock" >&2
            sleep 0.1 2>/dev/null || sleep 1
        elif [ -n "$jib_holder" ] && [ "$(readlink "$jib_lock")" = "$jib_holder" ]; then
            rm -f "$jib_lock"
        fi
    done
    trap 'rm -f "$jib_lock"' EXIT
    trap 'exit 130' HUP INT TERM
fi

case ${1-build} in
    build)
        [ -z "$jib_makes_result" ] || { jib_run unstaged "${2-$jib_build}"; exit; }
        [ -z "$jib_owns_out" ] || rm -rf "$jib_out" || exit 2
        mkdir -p "$jib_out" || exit 2
        jib_run build "${2-$jib_build}" || exit
        # With nothing put out, the result is the package's folder as the build left it.
        if [ -n "$jib_owns_out" ] && rmdir "$jib_out" 2>/dev/null && [ -n "$jib_link" ]; then
            ln -s "$jib_link" "$jib_out" || exit 2
            [ -z "$jib_lock" ] || printf '%s\n' \
                "warning: ${jib_out##*/} was built in a folder that it shares, where another variant may overwrite it" \
                'hint: build into $JIB_OUT, or state a Result such as out/{variant}' >&2
        fi
        ;;
    clean)
        jib_run clean "${2-$jib_clean}"
        jib_status=$?
        [ -z "$jib_owns_out" ] || rm -rf "$jib_out" || exit 2
        exit $jib_status
        ;;
    run)
        # A kind's `build` may put its result out by itself.
        jib_made=
        [ -z "$jib_build" ] || [ -e "$jib_out" ] || ! mkdir -p "$jib_out" 2>/dev/null || jib_made=1
        jib_run run "${2-}"
        jib_status=$?
        [ -z "$jib_made" ] || rmdir "$jib_out" 2>/dev/null
        exit $jib_status
        ;;
    *)
        echo "usage: $0 [build | clean | run COMMAND]" >&2
        exit 2
        ;;
esac
