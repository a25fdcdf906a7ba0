# shellcheck shell=sh
# Shared by both launchers. They set $root, and then call: launch MODULE MAIN_CLASS JVM_FLAGS ARGUMENT...

die() {
  echo "$module: $1" >&2
  exit 1
}

find_java() {
  if [ -n "${JAVA_HOME:-}" ]; then
    java=$JAVA_HOME/bin/java
    [ -x "$java" ] || die "JAVA_HOME is $JAVA_HOME, which has no bin/java; mend or unset it"
  else
    java=$(command -v java) || die "no Java found; install a JDK, version 17 or newer"
  fi
  release=$(dirname "$(readlink -f "$java")")/../release
  if [ -r "$release" ]; then
    version=$(sed -n 's/^JAVA_VERSION="\([0-9]*\).*/\1/p' "$release")
    [ "${version:-17}" -ge 17 ] || die "$java is older than Java 17; set JAVA_HOME to a newer one"
  fi
}

is_stale() {
  [ -f "$jar" ] || return 0
  for part in proto rpu-agent "$module"; do
    [ -z "$(find "$root/pom.xml" "$root/$part/pom.xml" "$root/$part/src/main" -newer "$jar" | head -n 1)" ] || return 0
  done
  return 1
}

build() {
  command -v mvn >/dev/null || die "it has to be built first, and Maven is not installed; install Maven 3.8.7 or newer"
  mkdir -p "$root/target"
  (
    # Two launchers that start together build once.
    if command -v flock >/dev/null; then flock 9; fi
    is_stale || exit 0
    echo "Building $module. The first build also fetches its libraries." >&2
    rm -rf "$jar" "$root/$module/target/lib"
    cd "$root" && mvn -B -q -Dquick -Dmaven.test.skip -pl "$module" -am package >target/build.log 2>&1 </dev/null
  ) 9>"$root/target/build.lock" || {
    cat "$root/target/build.log" >&2
    die "the build failed; its output is above"
  }
}

launch() {
  module=$1
  main=$2
  flags=$3
  shift 3
  archive=
  find_java
  if [ -f "$root/pom.xml" ]; then
    jar=$root/$module/target/$module.jar
    if is_stale; then build; fi
    classpath="$jar:$root/$module/target/lib/*"
    if [ -f "$root/$module/target/classes.jsa" ]; then
      archive=$root/$module/target/classes.jsa
      # The JVM passes over an archive that does not fit it or the jars, and would say so among the results.
      flags="$flags -Xlog:disable"
    fi
  else
    classpath="$root/lib/$module.jar:$root/lib/*"
  fi
  # The JVM does not start if our starting heap is above the user's limit.
  case "${RPU_JAVA_OPTS:-} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} ${_JAVA_OPTIONS:-}" in
    *-Xmx*) flags=$(echo " $flags" | sed 's/ -Xm[sn][^ ]*//g') ;;
  esac
  flags="$flags -Dio.netty.jfr.enabled=false"
  # From Java 24 on, protobuf and Netty draw warnings without the last two flags.
  flags="$flags -XX:+UseSerialGC -XX:-UsePerfData --enable-native-access=ALL-UNNAMED -Dsun.misc.unsafe.memory.access=allow"
  if [ -t 2 ]; then flags="$flags -Drpu.terminal=true"; fi
  set -f
  # shellcheck disable=SC2086 # The flags are lists of words.
  exec "$java" $flags ${archive:+"-XX:SharedArchiveFile=$archive"} ${RPU_JAVA_OPTS:-} "-Drpu.home=$root" \
    -cp "$classpath${RPU_CLASSPATH:+:$RPU_CLASSPATH}" "$main" "$@"
}
