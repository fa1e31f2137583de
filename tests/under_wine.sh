#!/usr/bin/env bash
# The README's Windows commands, and then the tests, on Windows' own Python under Wine. Arguments go to pytest.
#
# It needs micromamba, and Debian's wine, wine64 and gcc-mingw-w64-x86-64-win32. Everything is kept in .wine/.
set -euo pipefail
cd "$(dirname "$0")/.."
home=$PWD/.wine
python=${PYTHON:-python3}

for tool in wine micromamba x86_64-w64-mingw32-gcc; do
  command -v "$tool" >/dev/null || { echo "$tool is missing; see the top of $0" >&2; exit 2; }
done

export WINEPREFIX=$home/prefix WINEDEBUG=-all
# Microsoft's own C runtime, which comes with this Python; and no dialogs.
export WINEDLLOVERRIDES="ucrtbase=n,b;mscoree=;mshtml=;winedbg.exe=d"
# OpenBLAS's threads have crashed under Wine.
export OPENBLAS_NUM_THREADS=1
unset PYTHONPATH

# Wine's standard streams work only as pipes.
windows() { : | wine "$@" 2>&1 | cat; }

if [ ! -e "$home/ready" ]; then
  mkdir -p "$home"
  micromamba create --quiet --yes --prefix "$home/python" --platform win-64 --channel conda-forge python=3.11
  windows wineboot --init
  # Wine 8 lacks this library, from which pydantic takes its random numbers.
  printf 'EXPORTS\nProcessPrng = advapi32.SystemFunction036\n' >"$home/bcryptprimitives.def"
  x86_64-w64-mingw32-gcc -shared "$home/bcryptprimitives.def" -o "$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll"
  touch "$home/ready"
fi

# The wheels are fetched from outside Wine. pip would not think of those that only Windows needs.
wanted=$("$python" - <<'PY'
import tomllib

project = tomllib.load(open("pyproject.toml", "rb"))["project"]
extras = [each for name, extra in project["optional-dependencies"].items() if name not in ("dev", "docs", "peers") for each in extra]
print(*(each for each in project["dependencies"] + extras if not each.startswith("bridgeseis")))
PY
)
# shellcheck disable=SC2086
"$python" -m pip download --quiet --dest "$home/wheels" --platform win_amd64 --python-version 3.11 --only-binary=:all: \
  $wanted hatchling colorama tzdata

# A copy of the project, in a folder whose name has a blank in it. Wine cannot activate an environment in one named in Japanese.
project="$WINEPREFIX/drive_c/my project"
mkdir -p "$project"
find "$project" -mindepth 1 -maxdepth 1 ! -name .venv -exec rm -rf {} +
git ls-files -z --cached --others --exclude-standard | xargs -0 cp --parents --target-directory "$project"
cd "$project"

export LC_ALL=C.UTF-8 PIP_NO_INDEX=1 PIP_FIND_LINKS="Z:$home/wheels" PIP_QUIET=1 WINEPATH="Z:$home/python;Z:$home/python/Library/bin"
[ -z "${BRIDGESEIS_RECORDS:-}" ] || export BRIDGESEIS_RECORDS="Z:$BRIDGESEIS_RECORDS"
unset PIP_CERT

# The README's block of commands for Windows, line by line, but for its last, which gets this script's arguments.
{
  echo "@echo off"
  sed -n '/^python -m venv/,/^python -m pytest/p' README.md | sed -e 's/ *#.*//' -e 's/^\.venv/call &/' -e '$s/$/ %*/' |
    sed 's/.*/echo ^> &\n&\nif errorlevel 1 exit 1/'
} | sed 's/$/\r/' >readme.bat
windows cmd /c readme.bat "$@"
