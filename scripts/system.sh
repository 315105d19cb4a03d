# Sourced by the other scripts: finds or installs what they need from the system.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit
target_dir=$(realpath -m "${CARGO_TARGET_DIR:-target}")

if ! command -v cargo >/dev/null; then
  echo "cargo was not found. Install Rust 1.95 or later with rustup, then run this again." >&2
  exit 1
fi

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# Installs those of the named Debian packages that are missing. Elsewhere it only names them.
need_packages() {
  if ! command -v apt-get >/dev/null; then
    echo "This needs your system's equivalents of these Debian packages: $*" >&2
    return
  fi
  local package missing=()
  for package in "$@"; do
    dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -x installed >/dev/null ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  echo "Installing system packages: ${missing[*]}" >&2
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

need_vulkan() {
  need_packages build-essential libvulkan1 mesa-vulkan-drivers
}

need_window_system() {
  need_packages libxkbcommon-x11-0 libxcursor1 libxi6 libx11-xcb1
}

# Debian's shared libshaderc lacks glslang's symbols, and building it from source takes very long.
# Its static archives, merged into one, link in seconds.
need_shaderc() {
  [[ -z ${SHADERC_LIB_DIR:-} ]] || return 0
  need_packages libshaderc-dev glslang-dev spirv-tools
  command -v apt-get >/dev/null || return 0
  export SHADERC_LIB_DIR=$target_dir/shaderc
  [[ ! -f $SHADERC_LIB_DIR/libshaderc_combined.a ]] || return 0
  mkdir -p "$SHADERC_LIB_DIR"
  local name libraries=/usr/lib/$(gcc -print-multiarch)
  {
    echo "create merging.a"
    for name in shaderc_combined glslang MachineIndependent OSDependent GenericCodeGen OGLCompiler \
      SPIRV HLSL SPIRV-Tools-opt SPIRV-Tools; do
      [[ ! -f $libraries/lib$name.a ]] || echo "addlib $libraries/lib$name.a"
    done
    printf 'save\nend\n'
  } | (cd "$SHADERC_LIB_DIR" && ar -M && mv merging.a libshaderc_combined.a)
}

# Lavapipe and SwiftShader, and no other driver: the tests name both.
need_test_drivers() {
  need_vulkan
  need_packages vulkan-validationlayers
  local lavapipe swiftshader
  lavapipe=$(find /usr/share/vulkan/icd.d -name "lvp_icd.$(uname -m).json" -o -name lvp_icd.json | head -n 1)
  swiftshader=${SWIFTSHADER_ICD:-$(find_swiftshader)}
  if [[ -z $swiftshader ]] && grep -qs '^ID=debian' /etc/os-release; then
    need_packages chromium-common
    swiftshader=$(find_swiftshader)
  fi
  if [[ -z $swiftshader ]] && grep -qs '^ID=ubuntu' /etc/os-release; then
    # Ubuntu has Chromium only as a snap.
    need_packages snapd
    echo "Installing the chromium snap, for its SwiftShader" >&2
    as_root snap install chromium >&2 || true
    swiftshader=$(find_swiftshader)
  fi
  if [[ -z $lavapipe || -z $swiftshader ]]; then
    echo "The tests need lavapipe (from Mesa) and SwiftShader (from Chromium or Chrome)." >&2
    echo "Install both; SWIFTSHADER_ICD can give the path of vk_swiftshader_icd.json." >&2
    exit 1
  fi
  export VK_ICD_FILENAMES=$lavapipe:$swiftshader
  unset VK_DRIVER_FILES
}

find_swiftshader() {
  local file
  for file in {/usr/lib{,64}/chromium{,-browser},/opt/google/chrome,/snap/chromium/current/usr/lib/chromium-browser}/vk_swiftshader_icd.json; do
    if [[ -f $file ]]; then
      echo "$file"
      return
    fi
  done
}
