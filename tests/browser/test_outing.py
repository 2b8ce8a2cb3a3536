import re

from playwright.sync_api import expect

from tests.browser.support import barriers, follow, press


def begin(page, invitation, name, people, mode):
    page.goto(invitation)
    page.get_by_label("お名前").fill(name)
    page.get_by_label("何人で参加しますか").fill(people)
    page.get_by_role("radio", name=mode, exact=True).check()


def test_an_organiser_and_three_participants(new_page):
    organiser = new_page(viewport={"width": 320, "height": 640})
    organiser.goto("/")
    follow(organiser, "行事をつくる")
    organiser.get_by_label("行事の名前").fill("秋の遠足")
    organiser.get_by_label("参加予定の人数").fill("10")
    press(organiser, "案内をつくる")
    invitation = organiser.get_by_label("参加者への案内リンク").input_value()
    assert not barriers(organiser)
    follow(organiser, "貸切バス・相乗りの車を追加")
    organiser.get_by_label("車両の名前").fill("1号車")
    organiser.get_by_label("片道の距離").fill("85")
    assert not barriers(organiser)
    press(organiser, "保存する")
    bus = organiser.locator("#total").inner_text()
    organiser.locator("#add-answer").focus()

    sato = new_page(viewport={"width": 320, "height": 640}, color_scheme="dark")
    begin(sato, invitation, "佐藤", "3", "1号車")
    expect(sato.locator("#figure")).to_contain_text(bus)
    expect(sato.locator("#id_distance_km-0")).to_be_hidden()
    assert not barriers(sato)
    sato.get_by_role("button", name="送信する").dblclick()
    expect(sato.locator("#own")).to_have_text(bus)
    assert not barriers(sato)
    follow(sato, "別のご家族の分を回答する")
    expect(sato.get_by_label("お名前")).to_be_empty()

    suzuki = new_page(java_script_enabled=False)
    begin(suzuki, invitation, "鈴木", "1", "1号車")
    suzuki.get_by_text("交通手段を追加する").first.click()
    suzuki.locator("#id_mode-1").select_option("walk")
    press(suzuki, "送信する")
    expect(suzuki.locator("#total")).to_have_text(bus)
    expect(suzuki.locator("body")).not_to_contain_text("佐藤")

    ito = new_page()
    begin(ito, invitation, "伊藤", "1", "飛行機")
    ito.locator("#id_from-0").fill("羽田")
    press(ito, "送信する")  # refused, and Back must still reach a page of ours
    ito.locator("#id_to-0").fill("那覇")
    expect(ito.locator("#figure")).to_contain_text("405.1")
    press(ito, "送信する")
    expect(ito.locator("#own")).to_have_text("405.1")
    ito.go_back()
    follow(ito, "「伊藤」の回答を見る")
    follow(ito, "回答を修正する")
    ito.locator("#field-round_trip-0").get_by_label("片道").check()
    press(ito, "送信する")
    expect(ito.locator("#own")).to_have_text("202.5")
    assert ito.goto(organiser.url).status == 404

    expect(organiser.locator("#head-count")).to_have_text("5")
    expect(organiser.locator("#progress")).to_contain_text("202.5")
    expect(organiser.locator("#add-answer")).to_be_focused()
    press(organiser, "推計を合計に加える")
    expect(organiser.locator(".chief")).to_contain_text("推計分 202.5 kg")
    assert not barriers(organiser)

    follow(organiser, "案内")
    follow(organiser, "印刷用のチラシを開く")
    assert len(re.findall(rb"/Type /Page\b", organiser.pdf(prefer_css_page_size=True))) == 1
