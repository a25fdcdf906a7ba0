# shellcheck shell=sh
# Shared by the scripts beside it, which set $root first. A launcher calls: launch MODULE ARGUMENT...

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
  jdk=$(readlink -f "$java")
  jdk=${jdk%/*/*}
  release=$jdk/release
  if [ -r "$release" ]; then
    version=$(sed -n 's/^JAVA_VERSION="\([0-9]*\).*/\1/p' "$release")
    [ "${version:-17}" -ge 17 ] || die "$java is older than Java 17; set JAVA_HOME to a newer one"
  fi
}

is_stale() {
  [ -f "$jar" ] || return 0
  for part in proto rpu-agent "$module"; do
    [ -z "$(find "$root/pom.xml" "$root/bin/jvm" "$root/$part/pom.xml" "$root/$part/src/main" -newer "$jar" | head -n 1)" ] || return 0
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

# Sets $jar, $classpath, $main and $archives, the folder for class-data archives.
find_program() {
  if [ -f "$root/pom.xml" ]; then
    home=$root/$module/target
    jar=$home/$module.jar
    classpath="$jar:$home/lib/*"
  else
    home=$root
    jar=$home/lib/$module.jar
    # A class-data archive needs each jar once, and in the same order on every file system.
    classpath=$jar
    for library in "$home"/lib/*.jar; do
      [ "$library" = "$jar" ] || classpath=$classpath:$library
    done
  fi
  archives=$home/class-data
  case $module in
    rpu-agent) main=org.rputestbed.agent.AgentMain ;;
    *) main=org.rputestbed.cli.Main ;;
  esac
}

# An archive fits one Java and one set of jars in one place. A JVM that is given another starts
# slower than with none, so the name says what it fits.
name_archive() {
  sum=$({ cat "$release" && LC_ALL=C wc -c "$jdk/lib/modules" "$jar" "$home"/lib/*.jar; } 2>/dev/null | cksum)
  archive=$archives/$module-${sum%% *}.jsa
}

# Prints the JVM options in the environment, with those in the files that they name.
users_options() {
  set -f
  for option in ${RPU_JAVA_OPTS:-} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} ${_JAVA_OPTIONS:-}; do
    case $option in
      @* | -XX:VMOptionsFile=* | -XX:Flags=*) sed 's/#.*//' "${option#*[@=]}" 2>/dev/null || true ;;
      *) printf '%s\n' "$option" ;;
    esac
  done
}

has_c2() {
  grep -Eqs '^OS_ARCH="(x86_64|amd64|aarch64)"' "$release"
}

# Sets $flags to our options, less those that give way to the user's: a JVM does not start with two
# collectors, or with a first heap above its limit. JvmOptions does the same for local agents.
choose_flags() {
  theirs=$(users_options)
  flags=
  for file in common "$module"; do
    while read -r flag; do
      case $flag in
        '' | '#'*) continue ;;
        -XX:*Inline*) if has_c2; then rivals=; else continue; fi ;;
        -XX:+UseSerialGC) rivals=$collectors ;;
        -Xmn*) rivals="$collectors $heap_sizes" ;;
        -Xms*) rivals=$heap_sizes ;;
        -XX:MaxRAMPercentage=*) rivals=MaxRAMPercentage ;;
        *) rivals= ;;
      esac
      for rival in $rivals; do
        case $theirs in *"$rival"*) continue 2 ;; esac
      done
      flags="$flags $flag"
    done <"$root/bin/jvm/$file.options"
  done
}
collectors='+UseParallelGC +UseG1GC +UseZGC +UseShenandoahGC +UseEpsilonGC -UseSerialGC'
heap_sizes='-Xmx -Xms MaxHeapSize MaxRAM'

# Java decodes arguments and file names by the locale. That is ASCII under LC_ALL=C, with no locale set, and with
# one that is not installed; no name with another letter could be opened then.
widen_locale() {
  if [ "$(locale charmap 2>/dev/null)" = ANSI_X3.4-1968 ] && locale -a 2>/dev/null | grep -qix 'C\.utf-*8'; then
    export LC_ALL=C.UTF-8
  fi
}

launch() {
  module=$1
  shift
  widen_locale
  find_java
  find_program
  if [ -f "$root/pom.xml" ] && is_stale; then build; fi
  name_archive
  # The first command that measures pays for the archive, where the folder can be written.
  case $module:${1:-} in
    cpu-controller:run | cpu-controller:sweep | cpu-controller:reproduce | cpu-controller:bench)
      if [ ! -e "$archive" ] && [ -w "$home" ]; then
        if [ -t 2 ]; then echo "Preparing a quicker start for this Java, once." >&2; fi
        "$root/bin/archive-classes" "$module" >/dev/null 2>&1 </dev/null || true
      fi
      ;;
  esac
  choose_flags
  if [ -s "$archive" ]; then
    # The JVM passes over an archive that does not suit its options, and would say so among the results.
    flags="$flags -Xlog:disable"
  else
    archive=
  fi
  if [ -t 2 ]; then flags="$flags -Drpu.terminal=true"; fi
  set -f
  # shellcheck disable=SC2086 # The flags are lists of words.
  exec "$java" $flags ${archive:+"-XX:SharedArchiveFile=$archive"} ${RPU_JAVA_OPTS:-} "-Drpu.home=$root" \
    -cp "$classpath${RPU_CLASSPATH:+:$RPU_CLASSPATH}" "$main" "$@"
}
