# SPDX-License-Identifier: GPL-2.0-or-later

obj-m += driver/

# The virtual bus and the KUnit suites, for the test guests.
obj-$(EPAPER_GUEST) += guest/ tests/kernel/
