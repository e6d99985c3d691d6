#!/bin/bash
# Installs field-unit on Raspberry Pi OS, or upgrades it. Running it again changes only what differs.
set -euo pipefail

usage() {
    cat <<'END'
Usage: sudo systemd/install.sh [OPTION]...
  --hotspot      a Wi-Fi network of the unit's own, with a password made for it
  --name NAME    answer as NAME.local; also the hotspot's name
  --apn APN      mobile data through a USB modem
  --gnss-clock   set the system's clock from GNSS time
  --panel        lamps, buttons and display on the usual pins; I2C and the UART switched on
  --uninstall    remove all but the jobs and the settings
  --root DIR     a trial: put the files under DIR, fetch no system packages, start nothing
END
}

here=$(dirname "$(realpath "$0")")
readonly here program=/opt/field-unit data=/var/lib/field-unit
readonly profiles=/etc/NetworkManager/system-connections
root='' name='' apn='' hotspot=false gnss_clock=false panel=false uninstall=false

# Each file of this folder, and its place.
declare -rA files=(
    [field-unit.service]=/etc/systemd/system/field-unit.service
    [field-unit-poweroff.path]=/etc/systemd/system/field-unit-poweroff.path
    [field-unit-poweroff.service]=/etc/systemd/system/field-unit-poweroff.service
    [99-field-unit.rules]=/etc/udev/rules.d/99-field-unit.rules
    [sysusers.conf]=/etc/sysusers.d/field-unit.conf
    [journald.conf]=/etc/systemd/journald.conf.d/field-unit.conf
)
declare -rA clock_files=(
    [chrony.conf]=/etc/chrony/conf.d/field-unit.conf
    [chrony-socket.conf]=/etc/systemd/system/chrony.service.d/field-unit.conf
)
readonly command=/usr/local/bin/field-unit
readonly own_name=/etc/cloud/cloud.cfg.d/99-hostname.cfg
readonly no_gateway=/etc/NetworkManager/dnsmasq-shared.d/field-unit.conf
readonly hotspot_profile=$profiles/field-unit-hotspot.nmconnection
readonly mobile_profile=$profiles/field-unit-mobile.nmconnection

refuse() { echo "$1" >&2; exit 2; }
live() { [[ -n $root ]] || "$@"; }
unit() { "$root$program/current/bin/field-unit" "$@" --config "$root$data/unit.toml"; }

# put MODE PLACE: writes its input there, whole or not at all.
put() {
    mkdir -p "$(dirname "$root$2")"
    (umask 077 && cat >"$root$2.new")
    chmod "$1" "$root$2.new"
    mv "$root$2.new" "$root$2"
}

read_options() {
    while (($#)); do
        case $1 in
            --hotspot) hotspot=true ;;
            --gnss-clock) gnss_clock=true ;;
            --panel) panel=true ;;
            --uninstall) uninstall=true ;;
            --name | --apn | --root)
                [[ ${2:-} ]] || refuse "$1 needs a value; see --help."
                printf -v "${1#--}" %s "$2"
                shift
                ;;
            --help) usage && exit ;;
            *) refuse "There is no option $1; see --help." ;;
        esac
        shift
    done
    [[ -z $name || $name =~ ^[a-z0-9]([a-z0-9-]{0,29}[a-z0-9])?$ ]] ||
        refuse "A name is up to 31 small letters, digits and hyphens; choose another."
    [[ $apn =~ ^[A-Za-z0-9.-]*$ ]] || refuse "An APN is letters, digits, dots and hyphens; check it."
    [[ -z $root || -d $root ]] || refuse "$root is no folder; check it."
    [[ -n $root || $EUID -eq 0 ]] || refuse "This needs root; run it with sudo."
    root=${root:+$(realpath "$root")}
}

require_no_session() {
    local status
    status=$(unit status --json 2>/dev/null) || return 0
    [[ $status != *'"state": "logging"'* ]] ||
        refuse "A static session is being logged; end it, or stop field-unit.service, first."
}

fetch_packages() {
    local packages=(python3-venv bluez rfkill sudo)
    ! $hotspot || packages+=(network-manager dnsmasq-base)
    ! $gnss_clock || packages+=(chrony)
    [[ -z $name ]] || packages+=(avahi-daemon)
    [[ -z $apn ]] || packages+=(network-manager modemmanager)
    apt-get update -qq
    ! apt-cache show python3-lgpio &>/dev/null || packages+=(python3-lgpio)
    DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "${packages[@]}"
}

# Beside the running version, which it replaces only once it has read the settings.
install_program() {
    local source version
    source=$(dirname "$here")
    version=$(cd "$source" && find pyproject.toml drivers field_unit -type f ! -name '*.pyc' -print0 |
        sort -z | xargs -0 sha256sum | sha256sum | cut -c -12)
    local place=$root$program/$version
    if [[ ! -e $place/whole ]]; then
        # Of the system's packages it uses only lgpio, which has no wheel for newer Pythons.
        python3 -m venv --clear "$place" --system-site-packages
        "$place/bin/pip" install --quiet --disable-pip-version-check --ignore-installed \
            --prefer-binary "${source}[pi]"
        touch "$place/whole"
    fi
    mkdir -p "$root$data/jobs"
    [[ -e $root$data/unit.toml ]] || "$place/bin/field-unit" serve --example |
        sed '0,/^# address = "0.0.0.0"/s//address = "0.0.0.0"  /' | put 640 "$data/unit.toml"
    "$place/bin/field-unit" serve --check --config "$root$data/unit.toml"
    live require_no_session # again, since building takes minutes
    live systemctl stop field-unit.service 2>/dev/null || true
    ln -sfn "$version" "$root$program/current"
    find "$root$program" -mindepth 1 -maxdepth 1 -type d ! -name "$version" -exec rm -rf {} +
}

add_sections() {
    local section
    for section; do
        grep -q "^\[$section\]" "$root$data/unit.toml" || printf '\n[%s]\n' "$section" >>"$root$data/unit.toml"
    done
}

set_name() {
    put 644 /etc/hostname <<<"$name"
    touch "$root/etc/hosts"
    sed -i '/^127\.0\.1\.1\s/d' "$root/etc/hosts"
    printf '127.0.1.1\t%s\n' "$name" >>"$root/etc/hosts"
    # Or cloud-init would put back the Imager's name at every start.
    [[ ! -d $root/etc/cloud ]] || put 644 "$own_name" <<<$'preserve_hostname: true\nmanage_etc_hosts: false'
    live hostname "$name"
}

set_hotspot() {
    local password ssid
    password=$(sed -n 's/^psk=//p' "$root$hotspot_profile" 2>/dev/null || true)
    ssid=$(sed -n 's/^ssid=//p' "$root$hotspot_profile" 2>/dev/null || true)
    password=${password:-$(head -c 2000 /dev/urandom | tr -dc 'a-hj-km-np-z2-9' | cut -c -12)}
    ssid=${name:-${ssid:-field-unit}}
    # Below every known network, so that at home or beside a phone's hotspot it joins that instead.
    put 600 "$hotspot_profile" <<END
[connection]
id=field-unit-hotspot
type=wifi
autoconnect-priority=-100

[wifi]
mode=ap
band=bg
ssid=$ssid

[wifi-security]
key-mgmt=wpa-psk
proto=rsn
pairwise=ccmp
group=ccmp
# The Wi-Fi chips of small Pis cannot protect management frames.
pmf=1
psk=$password

[ipv4]
method=shared
address1=10.42.0.1/24

[ipv6]
method=disabled
END
    # With no gateway, a phone does not spend the unit's mobile data.
    put 644 "$no_gateway" <<<"dhcp-option=option:router"
    echo "From the next start, join the Wi-Fi $ssid with the password $password, and open http://10.42.0.1:8080/."
}

set_mobile_data() {
    put 600 "$mobile_profile" <<END
[connection]
id=field-unit-mobile
type=gsm
autoconnect-retries=0

[gsm]
apn=$apn
END
    add_sections modem
}

set_panel() {
    add_sections lamps buttons display
    if [[ -z $root ]] && command -v raspi-config >/dev/null; then
        raspi-config nonint do_i2c 0
        raspi-config nonint do_serial_hw 0
        raspi-config nonint do_serial_cons 1
    fi
}

install_all() {
    local file
    live fetch_packages
    for file in "${!files[@]}"; do put 644 "${files[$file]}" <"$here/$file"; done
    systemd-sysusers --root "${root:-/}" "$root${files[sysusers.conf]}"
    install_program
    put 755 "$command" <"$here/field-unit"
    [[ -z $name ]] || set_name
    [[ -z $apn ]] || set_mobile_data
    ! $hotspot || set_hotspot
    ! $panel || set_panel
    if $gnss_clock; then
        for file in "${!clock_files[@]}"; do put 644 "${clock_files[$file]}" <"$here/$file"; done
        add_sections clock
    fi
    chmod 750 "$root$data"
    live chown -R field-unit: "$data"
    systemctl --quiet --root "${root:-/}" enable field-unit.service field-unit-poweroff.path
    live start
}

start() {
    systemctl daemon-reload
    systemctl restart systemd-journald.service
    rfkill unblock bluetooth wifi || true
    udevadm control --reload || true
    udevadm trigger --subsystem-match=tty || true
    ! $gnss_clock || systemctl restart chrony.service
    systemctl restart field-unit-poweroff.path field-unit.service
    "$command" pair
    echo "It is running. Restart the box once, and then run: field-unit doctor"
}

uninstall_all() {
    local place
    live systemctl stop field-unit.service field-unit-poweroff.path 2>/dev/null || true
    systemctl --quiet --root "${root:-/}" disable field-unit.service field-unit-poweroff.path 2>/dev/null || true
    for place in "${files[@]}" "${clock_files[@]}" "$command" "$no_gateway" "$hotspot_profile" "$mobile_profile"; do
        rm -f "$root$place"
    done
    rm -rf "$root${program:?}"
    live systemctl daemon-reload
    echo "The jobs and the settings are still in $data."
}

umask 022
read_options "$@"
live require_no_session
if $uninstall; then uninstall_all; else install_all; fi
