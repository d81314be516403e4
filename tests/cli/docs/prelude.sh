# The start of each page's shell: how a step is run, and what a page's `test` comments and `read` marks may call.

TOP=$PWD
mkdir -p "$HOME" work
cd work
cp -R "$CHECKOUT/examples" .
: >"$TOP/servers"
trap 'xargs kill <"$TOP/servers" 2>/dev/null || :' EXIT
export GIT_ALLOW_PROTOCOL=file:http:https GIT_CONFIG_NOSYSTEM=1 npm_config_update_notifier=false
export GIT_{AUTHOR,COMMITTER}_NAME=Example GIT_{AUTHOR,COMMITTER}_EMAIL=example@example.org

## Steps

# Pairs: what a page says, and what is run in its place.
stand_ins=(
    ' /tmp/' " $TOP/" ' /srv/' " $TOP/srv/" ' /opt/' " $TOP/opt/" ' /media/' " $TOP/media/"
    'jib serve public &' 'jib serve public' 'jib serve ' 'serve '
)

# stand_in TEXT REPLACEMENT: holds for all later commands and files.
stand_in() { stand_ins+=("$1" "$2"); }

with_stand_ins() {
    local text at
    text=$(cat)
    for ((at = 0; at < ${#stand_ins[@]}; at += 2)); do
        text=${text//"${stand_ins[at]}"/"${stand_ins[at + 1]}"}
    done
    printf '%s\n' "$text"
}

step() { eval "$(with_stand_ins <"$TOP/steps/$1.sh")" <"$TOP/steps/$1.in" >"$TOP/steps/$1.out" 2>&1; }

refused_step() { if step "$1"; then return 1; fi; }

## Files and packages

save() { mkdir -p "$(dirname "$1")" && with_stand_ins >"$1"; }

# put FILE LINE...
put() { printf '%s\n' "${@:2}" | save "$1"; }

# package FOLDER VERSION [LINE...]: a package that is named after its folder.
package() { put "$1/_jib/META.info" "Name: ${1##*/}" "Version: $2" "${@:3}"; }

# tagged FOLDER TAG: makes it a git repository.
tagged() { (cd "$1" && git init -q && git add . && git commit -qm "$2" && git tag "$2"); }

# The examples, in the archive `public`, which is the remote `main`.
published() { jib publish examples --repo public --without site && jib remote add main public; }

# use_example NAME...: installs them, and puts them on the search paths.
use_example() { published && jib install "$@" --prefix prefix && eval "$(jib env --prefix prefix)"; }

fingerprint() { echo "sha256:$({ sha256sum || shasum -a 256; } <"$1/trust/1.root.json" 2>/dev/null | cut -c 1-64)"; }

# wheel NAME, npm_package FOLDER NAME, crate FOLDER NAME, cpan_tarball DISTRIBUTION VERSION MODULE
wheel() { python3 "$CHECKOUT/tests/python/build.py" "dist/${1//-/_}-1.0-py3-none-any.whl" "$1" 1.0 ''; }
npm_package() { put "$1/package.json" "{\"name\": \"$2\", \"version\": \"1.0.0\"}"; }
crate() { put "$1/Cargo.toml" '[package]' "name = '$2'" "version = '1.0.0'" "edition = '2021'" && put "$1/src/lib.rs" ''; }
cpan_tarball() {
    put "$1-$2/META.json" "{\"name\": \"$1\", \"version\": \"$2\", \"dynamic_config\": 0, \"meta-spec\": {\"version\": 2}}"
    put "$1-$2/Makefile.PL" "use ExtUtils::MakeMaker; WriteMakefile(NAME => '$3', VERSION => '$2');"
    put "$1-$2/lib/${3//:://}.pm" "package $3;" "our \$VERSION = '$2';" '1;'
    tar -czf "$1-$2.tar.gz" "$1-$2" && rm -r "$1-$2"
}

# A release of each ecosystem in `dist`, and a project here for their clients to install into.
acme_releases() {
    wheel acme-tools
    npm_package package @acme/ui && tar -czf dist/acme-ui-1.0.0.tgz package
    crate acme-core-1.0.0 acme-core && tar -czf dist/acme-core-1.0.0.crate acme-core-1.0.0
    (cd dist && cpan_tarball Acme-Report 1.0 Acme::Report)
    crate . app && npm_package . app
    export PIP_TARGET=$PWD/python PERL_CPANM_OPT="--notest --local-lib $PWD/perl"
}

## Servers, each on a free port of loopback

# start LINES COMMAND...: leaves it running, and waits until it has printed so many lines to $LOG.
start() {
    LOG=$(mktemp "$TOP/log-XXXXXX")
    "${@:2}" <&0 >"$LOG" 2>&1 &
    echo $! >>"$TOP/servers"
    until (($(wc -l <"$LOG") >= $1)); do
        kill -0 $! || { cat "$LOG" && return 1; }
        sleep 0.02
    done
}

# host URL FOLDER: serves the folder, whose address then stands in for the URL.
host() {
    mkdir -p "$2"
    start 2 jib serve "$2" --port 0
    ADDRESS=$(sed -n '1s|^\(http://.*\)/$|\1|p' "$LOG")
    test "$ADDRESS" && stand_in "$1" "$ADDRESS"
}

# `jib serve FOLDER`, but for its port.
serve() {
    test $# = 1
    host http://127.0.0.1:8000 "$1"
    sed "s|$ADDRESS|http://127.0.0.1:8000|" "$LOG"
}

# moto, as the S3 that holds `my-bucket`.
bucket() {
    mkdir "$TOP/moto" && mkfifo "$TOP/moto/open"
    pushd "$TOP/moto"
    start 1 python3 "$CHECKOUT/tests/moto_launcher.py" <>open
    popd
    export AWS_ENDPOINT_URL=http://127.0.0.1:$(head -n 1 "$LOG") AWS_ACCESS_KEY_ID=dummy AWS_SECRET_ACCESS_KEY=dummy
    stand_in s3://my-bucket s3://bucket
}

## Readers, which take a block as their input

calmly() {
    local said status=0
    said=$("$@" 2>&1) || status=$?
    echo "$said"
    [[ $status == 0 && $said != *warning:* ]]
}

# A META.info, or some keys of one.
read_meta() {
    save "$TOP/META.info"
    grep -q ^Name: "$TOP/META.info" || printf 'Name: example\nVersion: 1\n' >>"$TOP/META.info"
    calmly jib info "$TOP/META.info"
}

# The same as a JSON object, which is YAML too.
read_record() { put "$TOP/record" '{' "Name: example, Version: 1, $(cut -c 2-)" && read_meta <"$TOP/record"; }

read_policy() {
    save "$TOP/policy.yaml"
    published
    JIB_POLICY_USER=$TOP/policy.yaml calmly jib resolve js-columns
}

read_settings() { save settings.yaml && calmly jib publish examples/columns --repo configured --config settings.yaml; }

read_perl() { perl; }
read_python() { python3; }
read_node() { node; }

# Statements, after their `#include` lines.
read_c() {
    save statements
    { grep '^#' statements && echo 'int main(void) {' && grep -v '^#' statements && echo '}'; } >main.c
    cc main.c -lroman && ./a.out
}
