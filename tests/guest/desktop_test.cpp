// SPDX-License-Identifier: GPL-2.0-or-later
// Unmodified clients. The glass is compared with what each of them drew.

#include <fcntl.h>
#include <linux/uinput.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xf86drm.h>

#include <csignal>
#include <cstring>
#include <set>
#include <thread>

#include "common/png_file.h"
#include "guest/udev.h"

namespace epaper::test {
namespace {

namespace fs = std::filesystem;

const std::string kConfig = EPAPER_SOURCE_DIR "/config/";
// What the terminals show before the test types into them.
const std::string kGreeting =
    "printf 'Unmodified programs\\non e-paper.\\n\\n$ '; tty >/tmp/ready; exec cat";

class Keyboard {
public:
    Keyboard() {
        run({"modprobe", "-a", "uinput", "evdev"});
        device_ = Fd("/dev/uinput", O_WRONLY);
        check(ioctl(device_.get(), UI_SET_EVBIT, EV_KEY), "uinput");
        for (int key = KEY_ESC; key <= KEY_SPACE; ++key) {
            check(ioctl(device_.get(), UI_SET_KEYBIT, key), "uinput");
        }
        const uinput_setup setup{.id = {.bustype = BUS_USB}, .name = "test keyboard"};
        check(ioctl(device_.get(), UI_DEV_SETUP, &setup), "uinput");
        check(ioctl(device_.get(), UI_DEV_CREATE), "uinput");
    }

    void type(std::uint16_t key) const {
        const std::array<input_event, 4> events{
            {{{}, EV_KEY, key, 1}, {}, {{}, EV_KEY, key, 0}, {}}};
        check(write(device_.get(), events.data(), sizeof(events)), "uinput");
    }

private:
    Fd device_;
};

// The framebuffer that is on the plane, which root may read whoever the master is.
Image scanout(const GuestPanel& panel) {
    const Fd card(panel.card().node, O_RDWR);
    drmDropMaster(card.get());
    const std::unique_ptr<drmModeRes, void (*)(drmModeRes*)> resources(
        drmModeGetResources(card.get()), drmModeFreeResources);
    drm_mode_crtc crtc{.crtc_id = resources->crtcs[0]};
    check(drmIoctl(card.get(), DRM_IOCTL_MODE_GETCRTC, &crtc), "get the CRTC");
    drm_mode_fb_cmd fb{.fb_id = crtc.fb_id};
    Image image(panel.screen().w, panel.screen().h);
    if (drmIoctl(card.get(), DRM_IOCTL_MODE_GETFB, &fb) != 0) {
        return image;
    }
    drm_mode_map_dumb map{.handle = fb.handle};
    check(drmIoctl(card.get(), DRM_IOCTL_MODE_MAP_DUMB, &map), "map the framebuffer");
    const std::size_t size = std::size_t{fb.pitch} * fb.height;
    void* pixels =
        mmap(nullptr, size, PROT_READ, MAP_SHARED, card.get(), static_cast<off_t>(map.offset));
    if (pixels == MAP_FAILED) {
        throw_errno("map the framebuffer");
    }
    for (int y = 0; y < image.height(); ++y) {
        std::memcpy(&image.at(0, y),
                    static_cast<char*>(pixels) + static_cast<std::size_t>(y) * fb.pitch,
                    sizeof(Rgb) * image.width());
    }
    munmap(pixels, size);
    return image;
}

Image fbdev_contents(const GuestPanel& panel) {
    Image image(panel.screen().w, panel.screen().h);
    const std::string bytes = read_file(panel.card().framebuffer);
    const std::size_t pitch = kms::Fbdev(panel.card().framebuffer).pitch();
    for (int y = 0; y < image.height(); ++y) {
        std::memcpy(&image.at(0, y), &bytes[y * pitch], sizeof(Rgb) * image.width());
    }
    return image;
}

class Clients : public ::testing::Test {
protected:
    Clients() { fs::remove("/tmp/ready"); }

    void TearDown() override {
        // The last to start is the first to go.
        for (; !programs_.empty(); programs_.pop_back()) {
            programs_.back()->signal(SIGTERM);
            programs_.back()->wait_for(10s);
        }
    }

    // Its output goes to a file beside the pictures.
    void start(const std::string& command) {
        programs_.push_back(std::make_unique<Process>(Arguments{
            "sh", "-c", "exec " + command + " >>" + shell_quote(result(".log")) + " 2>&1"}));
    }

    static fs::path result(const std::string& extension) {
        return fs::path(read_file("/run/epaper-sim/control/out")) /
               (::testing::UnitTest::GetInstance()->current_test_info()->name() + extension);
    }

    // Waits until the panel sleeps with the client's picture on it.
    static void expect_rest(GuestPanel& panel, const std::function<Image()>& drawn,
                            Dither dither = Dither::Auto) {
        std::string wrong = "it never slept";
        EXPECT_TRUE(eventually(
            [&] {
                if (panel.chip_state() != "deep-sleep") {
                    return false;
                }
                const Image wanted = expected_picture(drawn(), panel.colours(), dither);
                wrong = std::count(wanted.cells().begin(), wanted.cells().end(), wanted.at(0, 0)) >
                                wanted.bounds().area() - 200
                            ? "it is blank"
                            : difference(panel.glass(), wanted);
                return wrong.empty();
            },
            90s))
            << wrong;
        write_png(result(".png"), panel.glass());
    }

    void expect_terminal(GuestPanel& panel, const std::function<Image()>& drawn,
                         Dither dither = Dither::Auto) {
        ASSERT_TRUE(eventually([] { return fs::exists("/tmp/ready"); }, 90s))
            << read_file(result(".log"));
        std::this_thread::sleep_for(3s);
        expect_rest(panel, drawn, dither);
        const Image before = panel.glass();
        const std::size_t count = panel.refreshes().size();
        keyboard_.value().type(KEY_X);
        ASSERT_TRUE(eventually([&] { return panel.refreshes().size() > count; }));
        expect_rest(panel, drawn, dither);
        EXPECT_NE(panel.glass(), before);
        const std::vector<mock::Refresh> all = panel.refreshes();
        for (const mock::Refresh& refresh : std::span(all).subspan(count)) {
            EXPECT_EQ(refresh.kind, mock::Waveform::Partial);
            EXPECT_LE(refresh.window.area(), 40 * 32);
        }
    }

    // Plugged in by the tests that type, so that the others run on a kernel without uinput.
    std::optional<Keyboard> keyboard_;
    std::vector<std::unique_ptr<Process>> programs_;
};

// These need a guest that was booted with --console.
class Console : public Clients {
protected:
    static void print(const std::string& text) { write_file("/dev/tty1", text); }
};

TEST_F(Console, TextIsAsWithThresholdAndAnIdleCursorLetsThePanelSleep) {
    keyboard_.emplace();
    GuestPanel panel(sim::Setup("gdew029t5").with("rotation=90"));
    std::string characters;
    for (char c = '!'; c <= '~'; ++c) {
        characters += c;
    }
    print("\x1b[H\x1b[2J" + characters + "\n");
    start("sh -c " + shell_quote("exec <>/dev/tty1 >&0; " + kGreeting));
    std::this_thread::sleep_for(60s);
    EXPECT_LE(panel.refreshes().size(), 5U);
    EXPECT_EQ(panel.chip_state(), "deep-sleep");
    expect_terminal(
        panel, [&] { return fbdev_contents(panel); }, Dither::Threshold);
}

// Waits until the cursor has been seen both on and off, and returns the screen without it.
Image blink(const GuestPanel& panel) {
    const Image one = fbdev_contents(panel);
    Image other = one;
    EXPECT_TRUE(eventually([&] { return (other = fbdev_contents(panel)) != one; }));
    const auto dark = [](const Image& image) {
        return std::count(image.cells().begin(), image.cells().end(), kBlack);
    };
    return dark(one) > dark(other) ? one : other;
}

TEST_F(Console, APictureCostsOneRefreshHasNoCursorAndStaysUntilThereIsNewText) {
    GuestPanel panel(quick("gdew029t5").with("profile=interactive"));
    const Image picture = panel.marked(1);
    write_png("/tmp/picture.png", picture);
    const kms::Fbdev fbdev(panel.card().framebuffer);
    const std::size_t size = sizeof(Rgb) * picture.cells().size();
    void* mapped = mmap(nullptr, size, PROT_WRITE, MAP_SHARED, fbdev.fd(), 0);
    ASSERT_NE(mapped, MAP_FAILED);

    for (const std::string way : {"show", "write", "mmap"}) {
        SCOPED_TRACE(way);
        print("\x1b[H\x1b[2Jconsole\n");
        // On a screen this small the font is 8x8, so this is all of the first line.
        const auto first_line = [](const Image& image) {
            return std::vector(&image.at(0, 0), &image.at(0, 8));
        };
        const auto text = first_line(expected_picture(blink(panel), Colours::Mono, Dither::Auto));
        ASSERT_TRUE(eventually([&] { return first_line(panel.glass()) == text; }));

        if (way == "show") {
            ASSERT_EQ(shell("epaperctl show /tmp/picture.png").status, 0);
        } else if (way == "write") {
            fbdev.write(picture);
        } else {
            std::memcpy(mapped, picture.cells().data(), size);
        }
        ASSERT_TRUE(panel.comes_to_show(picture));
        const std::size_t count = panel.refreshes().size();
        print("\r");
        std::this_thread::sleep_for(2s);
        EXPECT_PICTURE(panel.glass(), picture);
        EXPECT_EQ(panel.refreshes().size(), count);

        if (way == "show") {
            Image next = picture;
            next.fill({19, 21, 18, 14}, kBlack);
            write_png("/tmp/picture.png", next);
            ASSERT_EQ(shell("epaperctl show /tmp/picture.png && sleep 1").status, 0);
            EXPECT_PICTURE(panel.glass(), next);
            EXPECT_EQ(panel.refreshes().size(), count + 1);
            print("news");
            EXPECT_TRUE(eventually([&] { return first_line(panel.glass()) == text; }));
        }
    }
    munmap(mapped, size);
}

TEST_F(Console, TheCursorIsDrawnWhereItStandsAndLeavesNoTrace) {
    GuestPanel panel(quick("gdew029t5").with("profile=interactive"));
    print("\x1b[H\x1b[2Jtext\x1b[1;2H");
    const Image bare = blink(panel);
    // Below the second letter, and then in the third cell of the fourth line.
    for (const Rect& underline : {Rect{8, 7, 8, 1}, Rect{16, 31, 8, 1}}) {
        Image wanted = bare;
        wanted.fill(underline, 0xaaaaaa);
        EXPECT_TRUE(eventually([&] { return fbdev_contents(panel) == wanted; }));
        print("\x1b[4;3H");
    }
}

// The console's font has no shades, so each cell must be two inks in the shape of its two colours.
void expect_solid_cells(GuestPanel& panel, const Image& drawn) {
    const Image glass = panel.glass();
    int cells = 0;
    int solid = 0;
    for (int top = 0; top + 16 <= drawn.height(); top += 16) {
        for (int left = 0; left + 8 <= drawn.width(); left += 8) {
            int ink = 0;
            int alike = 0;
            for (int i = 0; i < 8 * 16; ++i) {
                const int x = left + i % 8;
                const int y = top + i / 8;
                if (drawn.at(x, y) != drawn.at(left + 7, top)) {
                    ++ink;
                    alike += (glass.at(x, y) == kWhite) ==
                                     (luma_of(drawn.at(x, y)) > luma_of(drawn.at(left + 7, top)))
                                 ? 1
                                 : 0;
                }
            }
            cells += ink > 0 ? 1 : 0;
            solid += ink > 0 && 10 * alike >= 9 * ink ? 1 : 0;
        }
    }
    EXPECT_GT(cells, 100);
    EXPECT_GE(solid, cells * 97 / 100);
}

TEST_F(Console, AllSixteenColoursAndHtopAreSolid) {
    GuestPanel panel(quick("gdey075t7").with("profile=interactive").with("sleep-delay-ms=0"));
    std::string text = "\x1b[H\x1b[2J\x1b[?25l";
    for (int colour = 0; colour < 16; ++colour) {
        text += "\x1b[0;" + std::to_string(colour / 8) + (colour == 0 ? ";47;3" : ";3") +
                std::to_string(colour % 8) + "mSphinx of black quartz, 82904\x1b[0m\n";
    }
    print(text);
    const auto drawn = [&] { return fbdev_contents(panel); };
    expect_rest(panel, drawn);
    expect_solid_cells(panel, drawn());
    write_png(result("-colours.png"), panel.glass());

    start("env TERM=linux sh -c 'exec htop -d 1000 <>/dev/tty1 >&0'");
    ASSERT_TRUE(
        eventually([&] { return read_file("/dev/vcs1").find("Quit") != std::string::npos; }));
    std::this_thread::sleep_for(1s);
    expect_rest(panel, drawn);
    expect_solid_cells(panel, drawn());
}

TEST_F(Console, Fbi) {
    GuestPanel panel(quick("gdew042t2"));
    const Image photo = Random(9).collage(400, 300);
    write_png("/tmp/picture.png", photo);
    start("setsid -c fbi -d " + panel.card().framebuffer.string() +
          " -noverbose -nocomments /tmp/picture.png <>/dev/tty1");
    EXPECT_TRUE(panel.comes_to_show(expected_picture(photo, Colours::Mono, Dither::Auto)))
        << read_file(result(".log"));
    write_png(result(".png"), panel.glass());
}

// With udev, the shipped rules and the shipped snippets, beside a second card that came first.
class Desktop : public Clients {
protected:
    void SetUp() override { plug_in("gdew042t2"); }

    void plug_in(const std::string& name) {
        keyboard_.emplace();
        // What a user without rights reads must be outside the checkout.
        fs::copy(kConfig, "/tmp/config",
                 fs::copy_options::skip_existing | fs::copy_options::recursive);
        run({"modprobe", "bochs"});
        panel_.emplace(sim::Setup(name).at_speed(10));
        run({"udevadm", "trigger", "--action=add", "-s", "input", "-s", "misc", "-s", "mem", "-s",
             "tty"});
        Udev::settle();
        ASSERT_EQ(fs::canonical("/dev/dri/epaper"), panel_->card().node);
        ASSERT_NE(panel_->card().node, "/dev/dri/card0");
    }

    // Runs a compositor with a seat.
    void start_session(const std::string& command) {
        ASSERT_EQ(shell("rm -rf /tmp/session && install -d -m 700 -o 65534 /tmp/session && rm -f "
                        "/run/seatd.sock")
                      .status,
                  0);
        start("env SEATD_VTBOUND=0 seatd -g video");
        ASSERT_TRUE(eventually([] { return fs::exists("/run/seatd.sock"); }));
        write_file("/tmp/shell", "#!/bin/sh\n" + kGreeting + "\n");
        fs::permissions("/tmp/shell", fs::perms::all);
        start(
            "env -C / HOME=/tmp/session XDG_RUNTIME_DIR=/tmp/session XDG_CONFIG_HOME=/tmp/config "
            "SHELL=/tmp/shell LIBSEAT_BACKEND=seatd " +
            command);
    }

    // With no window manager, it gets the keys only if it is under the pointer in the middle.
    void start_xterm(const std::string& size) {
        start("Xorg :1 vt2 -config " + kConfig +
              "xorg.conf -logfile /tmp/Xorg.log -nocursor -nolisten tcp -noreset -extension GLX");
        ASSERT_TRUE(eventually([] { return fs::exists("/tmp/.X11-unix/X1"); }, 90s));
        start("xterm -display :1 -geometry " + size +
              "+20+10 -fn 9x15 -bg white -fg black -e sh -c " + shell_quote(kGreeting));
    }

    void start_foot(const std::string& settings) {
        fs::create_directories("/tmp/config/foot");
        write_file("/tmp/config/foot/foot.ini", settings);
        start_session("LANG=C.UTF-8 WLR_DRM_DEVICES=/dev/dri/epaper WLR_RENDERER=pixman " +
                      kAsUser + "sway -c /tmp/config/sway.conf");
    }

    GuestPanel& panel() { return *panel_; }
    void expect_terminal() {
        Clients::expect_terminal(*panel_, [&] { return scanout(*panel_); });
    }

    const std::string kAsUser = "setpriv --reuid=65534 --regid=65534 --groups=video ";

private:
    Udev udev_;
    std::optional<GuestPanel> panel_;
};

TEST_F(Desktop, TheGroupVideoNeedsNoSudo) {
    const Outcome outcome = shell(
        "cp $(command -v epaperctl) /tmp && " + kAsUser +
        "sh -ec 'cd /tmp; ./epaperctl set border black; ./epaperctl "
        "test-pattern; ./epaperctl refresh; ./epaperctl screenshot shot.png; ./epaperctl doctor'");
    EXPECT_EQ(outcome.status, 0) << outcome.output;
    EXPECT_EQ(panel().refreshes().size(), 2U);
    write_png(result(".png"), panel().glass());
}

TEST_F(Desktop, XorgWithXterm) {
    start_xterm("38x14");
    expect_terminal();
}

TEST_F(Desktop, Weston) {
    // As root on a terminal: Debian 12's Weston knows no seat manager but logind.
    start_session(
        "setsid -c weston --config=/tmp/config/weston.ini --socket=wayland-1 --drm-device=" +
        panel().card().node.filename().string() + " <>/dev/tty3");
    ASSERT_TRUE(eventually([] { return fs::exists("/tmp/session/wayland-1"); }, 90s))
        << read_file(result(".log"));
    start(
        "env -C / HOME=/tmp/session XDG_RUNTIME_DIR=/tmp/session WAYLAND_DISPLAY=wayland-1 "
        "weston-terminal --maximized --shell=/tmp/shell");
    expect_terminal();
}

TEST_F(Desktop, SwayWithFoot) {
    start_foot(read_file(kConfig + "foot.ini"));
    expect_terminal();
}

TEST_F(Desktop, SwayWithFootInDarkColours) {
    start_foot("font=DejaVu Sans Mono:pixelsize=14\ndpi-aware=no\n[colors]\nbackground=242424\n");
    expect_terminal();
    // Below the text the ground has no speck.
    const Image glass = panel().glass();
    EXPECT_EQ(std::count(&glass.at(0, 120), &glass.at(0, 280), kWhite), 0);
}

class GreyDesktop : public Desktop {
protected:
    void SetUp() override {}

    // Waits until the chip stands by, with each pixel one of the two greys nearest to the client's.
    void expect_greys() {
        ASSERT_TRUE(eventually([&] {
            return panel().chip_state() == "standby" &&
                   std::ranges::equal(panel().glass().cells(), scanout(panel()).cells(),
                                      [](Rgb shown, Rgb drawn) {
                                          return std::abs(luma_of(shown) - luma_of(drawn)) < 17;
                                      });
        }));
    }

    // The first refresh that `action` causes.
    mock::Refresh answer_to(const std::function<void()>& action) {
        const std::size_t count = panel().refreshes().size();
        action();
        EXPECT_TRUE(eventually([&] { return panel().refreshes().size() > count; }));
        expect_greys();
        return panel().refreshes().at(count);
    }

    void expect_typing_and_scrolling() {
        ASSERT_TRUE(eventually([] { return fs::exists("/tmp/ready"); }))
            << read_file(result(".log"));
        std::this_thread::sleep_for(3s);
        answer_to([] { shell("seq -f 'Line %g of a page that scrolls' 60 >$(cat /tmp/ready)"); });

        const mock::Refresh key = answer_to([&] { keyboard_.value().type(KEY_X); });
        EXPECT_EQ(key.kind, mock::Waveform::Partial);
        EXPECT_LT(key.bytes, 1024U);

        const mock::Refresh scroll = answer_to([] { shell("echo >$(cat /tmp/ready)"); });
        EXPECT_EQ(scroll.kind, mock::Waveform::Partial);
        EXPECT_GT(scroll.window.h, 150);
        EXPECT_LT(scroll.bytes, scroll.window.area() / 8U + 1024);
        write_png(result(".png"), panel().glass());
    }
};

TEST_F(GreyDesktop, XorgWithXtermOnTheSmallest) {
    plug_in("it8951");
    start_xterm("80x36");
    expect_typing_and_scrolling();
}

TEST_F(GreyDesktop, SwayWithFootOnTheLargest) {
    plug_in("it8951-10in3");
    start_foot("font=DejaVu Sans Mono:pixelsize=28\ndpi-aware=no\n[colors]\nbackground=242424\n");
    expect_typing_and_scrolling();
    const std::vector<Rgb> glass = panel().glass().cells();
    EXPECT_GT(std::set(glass.begin(), glass.end()).size(), 8U);
}

}  // namespace
}  // namespace epaper::test
