# What surrounds each build, in an installation and in a workspace alike. These read JIB_OUT and JIB_FINAL.
#
# The *stage* is a temporary folder. In its `root`, which is DESTDIR, the path JIB_FINAL is a link to JIB_OUT.

jib_warn() {
    printf '%s\n' "$*" >>"$JIB_STAGE/warnings"
}

# Lets programs find their libraries, and CMake the dependencies, which it would otherwise take from the system.
jib_linking() {
    export JIB_RUN_PATH='$ORIGIN:$ORIGIN/../lib:$ORIGIN/.jib/libs:$ORIGIN/../.jib/libs:$ORIGIN/../../.jib/libs'
    export LD_RUN_PATH="$JIB_RUN_PATH${LD_RUN_PATH:+:$LD_RUN_PATH}"
    jib_rest=${LIBRARY_PATH:+$LIBRARY_PATH:}${CPATH:+$CPATH:}
    jib_prefixes=
    while [ -n "$jib_rest" ]; do
        jib_entry=${jib_rest%%:*}
        jib_rest=${jib_rest#*:}
        case $jib_entry in */lib | */lib64 | */include) jib_prefixes=$jib_prefixes:${jib_entry%/*} ;; esac
    done
    [ -z "$jib_prefixes" ] || export CMAKE_PREFIX_PATH="${jib_prefixes#:}${CMAKE_PREFIX_PATH:+:$CMAKE_PREFIX_PATH}"
}

# Makefiles seldom quote their prefix, so a blank in it would send files elsewhere.
jib_choose_prefix() {
    case $JIB_FINAL in
        *[!A-Za-z0-9_/.+~@-]*) JIB_PLAIN_FINAL=/nonexistent/jib-final ;;
        *) JIB_PLAIN_FINAL=$JIB_FINAL ;;
    esac
    export JIB_PLAIN_FINAL
}

jib_lead() { # PATH FOLDER
    [ -e "$DESTDIR$1" ] || { mkdir -p "$DESTDIR${1%/*}" && ln -s "$2" "$DESTDIR$1"; }
}

jib_prepare() { # SCRIPT
    jib_choose_prefix
    unset DESTDIR
    case $1 in
        *DESTDIR* | *JIB_FINAL* | *JIB_PLAIN_FINAL* | *JIB_STAGE*) ;;
        # It fills the folder by its own means, which DESTDIR could upset.
        *JIB_OUT*) return 0 ;;
    esac
    export DESTDIR="$JIB_STAGE/root"
    printf %s "$jib_make_install" >"$JIB_STAGE/make-install" && ln -s "$JIB_OUT" "$JIB_STAGE/out" || return
    # A build may install a part of itself inside its own folder, and go on to use it.
    jib_here=$(pwd -P)
    case $jib_here/ in "$JIB_OUT"/*) ;; *) jib_lead "$jib_here" "$jib_here" || return ;; esac
    for jib_path in "$JIB_OUT" "$JIB_FINAL" "$JIB_PLAIN_FINAL" "$JIB_STAGE/out"; do
        jib_lead "$jib_path" "$JIB_OUT" || return
    done
}

# Moves into the result what was installed under some other prefix.
jib_gather() {
    jib_root=$JIB_STAGE/root
    [ -d "$jib_root" ] || return 0
    for jib_path in "$(pwd -P)" "$JIB_OUT" "$JIB_FINAL" "$JIB_PLAIN_FINAL" "$JIB_STAGE/out"; do
        # Below another link, the path is not ours to remove.
        jib_above=$jib_root
        jib_rest=${jib_path#/}/
        while [ -n "$jib_rest" ] && [ ! -L "$jib_above" ]; do
            jib_above=$jib_above/${jib_rest%%/*}
            jib_rest=${jib_rest#*/}
        done
        [ ! -L "$jib_above" ] || rm "$jib_above" || return
    done
    for jib_path in "$JIB_FINAL" "$JIB_PLAIN_FINAL" /usr/local /usr ''; do
        [ -d "$jib_root$jib_path" ] && [ ! -L "$jib_root$jib_path" ] || continue
        jib_first=$(find "$jib_root$jib_path" ! -type d | sed -n 1p)
        [ -n "$jib_first" ] || continue
        find "$jib_root$jib_path" -mindepth 1 -depth -type d -empty -exec rmdir {} \; &&
            cp -RPp "$jib_root$jib_path"/* "$JIB_OUT" && rm -rf "$jib_root$jib_path" || return
        case $jib_path in "$JIB_FINAL" | "$JIB_PLAIN_FINAL") ;; *)
            jib_warn "it installs outside its prefix, so what was meant for \`$jib_path/\` is in its own folder:" \
                "\`${jib_first#"$jib_root"}\` is \`${jib_first#"$jib_root$jib_path/"}\`"
        esac
    done
}

# Has the result's links, pkg-config files and CMake files find it from where they are, and not at FOLDER.
jib_relocate() ( # FOLDER
    cd "$JIB_OUT" || exit
    find . -type l -o -type f \( -name '*.pc' -o -name '*.cmake' \) | while IFS= read -r jib_file; do
        jib_up=
        jib_rest=${jib_file#./}
        while [ "$jib_rest" != "${jib_rest#*/}" ]; do
            jib_up=$jib_up/..
            jib_rest=${jib_rest#*/}
        done
        if [ -L "$jib_file" ]; then
            jib_target=$(readlink "$jib_file")
            case $jib_target in "$1"/*)
                jib_target=$jib_up${jib_target#"$1"}
                rm "$jib_file" && ln -s "${jib_target#/}" "$jib_file" || exit
            esac
        elif grep -qsF -e "$1" "$jib_file"; then
            case $jib_file in *.pc) jib_own='${pcfiledir}' ;; *) jib_own='${CMAKE_CURRENT_LIST_DIR}' ;; esac
            # A longer name that starts alike is another folder.
            old=$1 new=$jib_own$jib_up LC_ALL=C awk '{
                line = ""
                while ((at = index($0, ENVIRON["old"])) > 0) {
                    line = line substr($0, 1, at - 1)
                    $0 = substr($0, at + length(ENVIRON["old"]))
                    line = line ($0 ~ /^[A-Za-z0-9_.+~-]/ ? ENVIRON["old"] : ENVIRON["new"])
                }
                print line $0
            }' "$jib_file" >"$JIB_STAGE/relocated" || exit
            chmod u+w "$jib_file" && cat "$JIB_STAGE/relocated" >"$jib_file" || exit
        fi
    done
)

# With an argument, the result may leave JIB_FINAL later.
jib_finish() { # [movable]
    jib_choose_prefix
    jib_gather || return
    [ "$JIB_OUT" = "$JIB_FINAL" ] || jib_relocate "$JIB_OUT" || return
    [ -z "${1-}" ] || jib_relocate "$JIB_FINAL" || return
    jib_stand_ins=
    [ ! -e "$JIB_STAGE/out-was-used" ] || jib_stand_ins=$JIB_STAGE/out
    [ "$JIB_PLAIN_FINAL" = "$JIB_FINAL" ] || [ ! -d "$JIB_STAGE/out" ] || jib_stand_ins="$jib_stand_ins $JIB_PLAIN_FINAL"
    for jib_path in $jib_stand_ins; do
        jib_relocate "$jib_path" || return
        jib_first=$(cd "$JIB_OUT" && find . -type f -exec grep -lF -e "$jib_path" {} + | sed -n 1p)
        [ -z "$jib_first" ] || jib_warn "\`${jib_first#./}\` names \`$jib_path\`, which only stood in for its folder"
    done
}
