import re
from ipaddress import IPv6Address, IPv6Network, ip_address

from django.conf import settings
from django.http import HttpRequest
from rest_framework.request import Request

# 192.0.2.1:5678, [2001:db8::1] or [2001:db8::1]:5678. Without brackets, an IPv6 address's last group is not a port.
_WITH_PORT = re.compile(r"([\d.]+):\d+|\[(.+)\](?::\d+)?")


def address_of(request: HttpRequest | Request) -> str:
    """A visitor can write X-Forwarded-For too, so only the entries that our own proxies add are believed."""
    forwarded = request.META.get("HTTP_X_FORWARDED_FOR", "").replace(",", " ").split()
    trusted = forwarded[-settings.PROXY_COUNT :] if settings.PROXY_COUNT else []
    try:
        parts = _WITH_PORT.fullmatch(trusted[0])
        return str(ip_address(parts[1] or parts[2] if parts else trusted[0]))
    except (IndexError, ValueError):
        return str(request.META.get("REMOTE_ADDR", ""))


def network_of(request: HttpRequest | Request) -> str:
    """The address, or its /64 in IPv6, where one subscriber may use any address in that range."""
    written = address_of(request)
    try:
        address = IPv6Address(written)
    except ValueError:
        return written
    return str(address.ipv4_mapped or IPv6Network((int(address), 64), strict=False))


def first_address_of_network(request: HttpRequest) -> str:
    """For the count of wrong passwords, whose column takes an address and not a range."""
    return network_of(request).partition("/")[0]
