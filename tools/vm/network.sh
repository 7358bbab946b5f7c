# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash
# Sourced in the VM, by the demo and the tests. Makes this network namespace a
# router between a client and a server, and runs real programs at both ends.

if [ ! -e /run/job ] || ! grep -q '^host / 9p ' /proc/mounts; then
	echo "This changes the firewall, so it runs only in the VM: use 'make demo'." >&2
	exit 1
fi

declare -gA server_address=([4]=198.51.100.2 [6]=2001:db8:2::2)
family=4
work=$(mktemp -d)
surprises=0

client() {
	ip netns exec client "$@"
}

server() {
	ip netns exec server "$@"
}

# usage: attach NAMESPACE IPV4-PREFIX IPV6-PREFIX
attach() {
	ip -batch - <<-EOF
		netns add $1
		link add to-$1 type veth peer eth0 netns $1
		address add $2.1/24 dev to-$1
		address add $3::1/64 dev to-$1 nodad
		link set to-$1 up
	EOF
	ip -netns "$1" -batch - <<-EOF
		address add $2.2/24 dev eth0
		address add $3::2/64 dev eth0 nodad
		link set lo up
		link set eth0 up
		route add default via $2.1
		route add default via $3::1
	EOF
}

await_port() {
	for _ in $(seq 300); do
		! server ss -Hltun | grep -q "^$1 .*:$2 " || return 0
		sleep 0.1
	done
	return 1
}

build_network() {
	trap remove_network EXIT
	echo 0 >/proc/sys/net/ipv6/conf/default/accept_dad
	echo 1 | tee /proc/sys/net/ipv4/ip_forward /proc/sys/net/ipv6/conf/all/forwarding >/dev/null
	# Clients are refused in quick succession, and each waits to be told.
	echo 0 | tee /proc/sys/net/ipv4/icmp_ratelimit /proc/sys/net/ipv6/icmp/ratelimit >/dev/null
	attach client 192.0.2 2001:db8:1
	attach server 198.51.100 2001:db8:2
}

start_servers() {
	echo hello >"$work/index.html"
	openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=demo \
		-keyout "$work/key" -out "$work/cert" 2>/dev/null
	server busybox httpd -h "$work"
	server dnsmasq -C /dev/null --user=root --pid-file= --log-facility=/dev/null --no-resolv --no-hosts \
		--address=/test/203.0.113.7 >/dev/null 2>&1
	server setsid -f gtlsserver -q --validate-addr -d "$work" '*' 443 "$work/key" "$work/cert" >/dev/null 2>&1
	await_port udp 443
}

remove_network() {
	ip netns pids server | xargs -r kill
	ip netns delete client
	ip netns delete server
	rm -rf "$work"
}

address_in_url() {
	if [ $family = 4 ]; then echo "${server_address[4]}"; else echo "[${server_address[6]}]"; fi
}

http() {
	client curl -sf -m 60 -o /dev/null --resolve "$1:80:$(address_in_url)" "http://$1/${2:-}"
}

# s_server would wait for ever for a client that was cut off, so each gets its own.
tls() {
	local status=0

	ip netns exec server openssl s_server -quiet -www -key "$work/key" -cert "$work/cert" -accept 443 &
	await_port tcp 443
	client timeout 60 openssl s_client -connect "$(address_in_url):443" -servername "$1" </dev/null || status=1
	kill "$!"
	wait "$!"
	return "$status"
}

dns() {
	[ "$(client dig +short +tries=1 +time=30 "${@:2}" "@${server_address[$family]}" "$1")" = 203.0.113.7 ]
}

icmp_refusals() {
	client grep -hE '^Icmp: [0-9]|^Icmp6InDestUnreachs' /proc/net/snmp /proc/net/snmp6
}

# The server answers with a Retry first. The client ignores being refused, so it is stopped when it has been.
quic() {
	local before

	before=$(icmp_refusals)
	rm -rf "$work/got"
	mkdir "$work/got"
	# It sends the name that it was given to connect to, so that must resolve.
	echo "${server_address[$family]} $1" >"$work/hosts"
	# shellcheck disable=SC2016 # for the inner shell
	ip netns exec client sh -c 'mount --bind "$0/hosts" /etc/hosts && exec gtlsclient -q --handshake-timeout=60s \
		--exit-on-all-streams-close --download="$0/got" "$1" 443 "https://$1/$2"' "$work" "$1" "${2:-index.html}" &
	while kill -0 "$!" 2>/dev/null; do
		[ "$(icmp_refusals)" = "$before" ] || kill "$!"
		sleep 0.1
	done
	wait "$!"
	cmp "$work/got/${2:-index.html}" "$work/${2:-index.html}"
}

# usage: expect allowed|BLOCKED PROTOCOL NAME [ARGUMENT]
expect() {
	local wanted=$1 fate=allowed
	local -A tool=([http]=curl [tls]="openssl s_client" [dns]=dig [quic]="ngtcp2 (QUIC)")
	shift

	"$@" >/dev/null 2>&1 || fate=BLOCKED
	printf '    %-8s IPv%s  %-17s %s\n' $fate $family "${tool[$1]}" "${*:2}"
	if [ $fate != "$wanted" ]; then
		echo "    That should have been $wanted."
		surprises=$((surprises + 1))
	fi
}

# Runs a command that starts 'trawl queue', waits until it is ready, and sets $queue to its process.
start_queue() {
	: >"$work/queue.log"
	"$@" 2>>"$work/queue.log" &
	queue=$!
	until grep -q ready "$work/queue.log"; do
		kill -0 $queue || ! cat "$work/queue.log" || return
		sleep 0.1
	done
}
