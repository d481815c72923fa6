"""Remarks of a crew in each language. They are model-written, and the word lists were fitted to them."""

import re

import pytest

from stressfield.intake.words.language import language_codes
from stressfield.intake.words.remarks import Remark, judge_remark
from stressfield.intake.words.vocabulary import Vocabulary

HARMLESS = {
    "en": """
        garage | master bedroom | kitchen island | front porch | pocket cleaned | tails cut and capped
        jack reset | two strokes | held 5 min | witnessed by inspector | nothing to report
        overcast, light drizzle | NE balcony | tank buttress 3 | re-marked | symmetrical stressing
        simultaneous | after lunch break | no broken wires | elevator shaft | pier diaphragm
        plumbing sleeve nearby | greased | driveway side | scaffold access
    """,
    "de": """
        Tiefgarage | Nische gereinigt | Überstände abgeschnitten | zwei Hübe | 5 Minuten gehalten | bewölkt
        symmetrisch gespannt | nach Mittagspause
    """,
    "es": """
        garaje | cajetín limpio | puntas cortadas | mantenido 5 minutos | sin novedad | estribo norte
        simultáneo | sin roturas
    """,
    "fr": """
        parking | niche nettoyée | torons recépés | maintenu 5 minutes | rien à signaler | culée nord
        simultané | aucune rupture
    """,
    "it": """
        autorimessa | nicchia pulita | fruste tagliate | mantenuto 5 minuti | nulla da segnalare
        spalla nord | simultaneo | nessuna rottura
    """,
    "pt": """
        garagem | Nicho limpo | pontas cortadas | mantido 5 minutos | nada a registrar | encontro norte
        simultâneo | sem ruptura
    """,
    "nl": """
        parkeergarage | inkassing schoongemaakt | strengen afgekort | 5 minuten aangehouden
        geen bijzonderheden | landhoofd noord | gelijktijdig | geen breuk
    """,
    "sv": """
        garage | ursparing rengjord | linor kapade | hållen 5 minuter | inget att rapportera
        landfäste norr | samtidigt | inga trådbrott
    """,
    "pl": """
        garaż | wnęka oczyszczona | sploty obcięte | utrzymano 5 minut | bez uwag | przyczółek północny
        jednocześnie | bez zerwań
    """,
    "ru": """
        гараж | ниша очищена | концы обрезаны | выдержка 5 минут | без замечаний | устой северный
        одновременно | обрывов нет
    """,
    "tr": """
        otopark | cep temizlendi | uçlar kesildi | 5 dakika tutuldu | sorun yok | kenar ayak kuzey
        eş zamanlı | kopma yok
    """,
    "id": """
        garasi | kantong dibersihkan | sisa strand dipotong | selama 5 menit | tidak ada masalah
        abutmen utara | bersamaan | tidak ada putus
    """,
    "vi": """
        nhà để xe | hốc neo đã vệ sinh | đã cắt đuôi cáp | giữ 5 phút | không có vấn đề | mố phía bắc
        đồng thời | không đứt cáp
    """,
    "zh": """
        车库 | 槽口已清理 | 余长已切除 | 持荷5分钟 | 无异常 | 北侧桥台 | 同时进行 | 无断丝滑丝
    """,
    "ja": """
        駐車場 | 箱抜き清掃済 | 余長切断済 | 5分保持 | 異常なし | 北側橋台 | 同時緊張 | 破断なし
    """,
    "ko": """
        주차장 | 포켓 청소 완료 | 여장 절단 | 5분 유지 | 이상 없음 | 북측 교대 | 동시 긴장 | 파단 없음
    """,
}

TROUBLE = {
    "en": """
        wedges not biting | wedges won't grip | strand let go | one wire parted | anchor pulled into slab
        dead end gave way | could not reach full load | force not achieved | gauge not working
        jack losing pressure | left unstressed | tendon abandoned | do not grout | duct obstructed
        concrete blew at garage edge | strand cut by plumber | tail too short to stress | not stressed
        needs repair | bearing plate tilted | strand frayed | no elongation | only 11 of 12 strands stressed
        wedges didn't seat | hold grouting
    """,
    "de": """
        Keile greifen nicht | Litze gerissen | Kraft nicht erreicht | Manometer ausgefallen | nicht gespannt
        Spannglied aufgegeben | nicht verpressen | Hüllrohr zu | Beton abgeplatzt | Anker eingesunken
    """,
    "es": """
        cuñas no muerden | torón reventado | no se llegó a la carga | manómetro no funciona | sin tesar
        tendón abandonado | no inyectar | vaina taponada | hormigón reventó | no se pudo tensar
    """,
    "fr": """
        clavettes ne mordent pas | toron cassé | effort non atteint | manomètre HS | non tendu
        câble abandonné | ne pas injecter | gaine colmatée | béton éclaté | impossible de tendre
    """,
    "it": """
        cunei non mordono | trefolo rotto | tiro non raggiunto | manometro non funziona | non tesato
        cavo abbandonato | non iniettare | guaina otturata | calcestruzzo spaccato | impossibile tesare
    """,
    "pt": """
        cunhas não mordem | cordoalha rompeu | força não alcançada | manômetro não funciona | não protendido
        cabo abandonado | não injetar | bainha amassada | concreto cedeu | não foi possível protender
    """,
    "nl": """
        wiggen pakken niet | streng gebroken | kracht niet gehaald | manometer werkt niet | niet gespannen
        kabel opgegeven | niet injecteren | omhulling dicht | beton bezweken | kon niet spannen
    """,
    "sv": """
        kilarna greppar inte | lina av | kraft ej uppnådd | manometer fungerar inte | ej spänd
        kabel övergiven | injektera ej | foderrör tätt | betong krossad | kunde inte spänna
    """,
    "pl": """
        szczęki nie chwytają | splot zerwany | siła nieosiągnięta | manometr nie działa | nie sprężono
        kabel porzucony | nie iniektować | kanał zapchany | beton rozsadzony | nie udało się naciągnąć
    """,
    "ru": """
        цанги не закусывают | канат оборван | усилие не набрано | манометр не работает | не натянут
        пучок брошен | не инъектировать | канал забит | бетон выкрошился | невозможно натянуть
    """,
    "tr": """
        kamalar kavramadı | halat koptu | yüke çıkılamadı | manometre çalışmıyor | germe yapılmadı
        tendon terk edildi | enjeksiyon yapmayın | kılıf tıkalı | beton dağıldı | germe yapılamadı
    """,
    "id": """
        baji tidak menggigit | strand putus | gaya belum cukup | manometer mati | belum ditarik
        tendon ditinggalkan | jangan digrouting | selongsong buntu | beton rontok | tak bisa ditarik
    """,
    "vi": """
        nêm không bám | đứt một tao | lực không tới | đồng hồ không chạy | chưa căng | bỏ bó cáp này
        không bơm vữa | ống bị bẹp | bê tông bị bục | không căng được
    """,
    "zh": """
        夹片咬不住 | 断丝一根 | 拉不到设计力 | 油表失灵 | 未张拉 | 此束废弃 | 暂不压浆 | 孔道不通
        混凝土压酥 | 张拉不了
    """,
    "ja": """
        くさびが噛まない | 素線破断 | 所定の荷重に届かず | 圧力計が動かない | 未緊張 | ケーブル放棄
        グラウトしないこと | シースつぶれ | コンクリート爆裂 | 緊張できません
    """,
    "ko": """
        쐐기가 물리지 않음 | 강연선 파단 | 하중 도달 못했음 | 게이지 작동 안함 | 미긴장 | 텐던 폐기
        그라우팅 하지 말 것 | 쉬스 찌그러짐 | 콘크리트 부서짐 | 긴장 불능
    """,
}


def misjudged(remarks, code, expected):
    texts = [text.strip() for text in re.split(r"[|\n]", remarks[code].strip())]
    return [text for text in texts if judge_remark(text, Vocabulary(code)) is not expected]


@pytest.mark.parametrize("code", language_codes())
def test_a_routine_remark_is_harmless(code):
    assert not misjudged(HARMLESS, code, Remark.HARMLESS)


@pytest.mark.parametrize("code", language_codes())
def test_a_report_of_trouble_is_recognised(code):
    assert not misjudged(TROUBLE, code, Remark.TROUBLE)


@pytest.mark.parametrize(
    ("code", "text"),
    [
        ("en", "wedge went walkabout"),
        ("en", "pump conked at the last step"),
        ("en", "strand birdcaged at the north end"),
        ("en", "vaijeri katkesi"),
        ("es", "el gato se descuajaringó"),
    ],
)
def test_an_unknown_word_about_the_equipment_is_not_taken_for_harmless(code, text):
    assert judge_remark(text, Vocabulary(code)) is not Remark.HARMLESS


@pytest.mark.parametrize(("code", "text"), [("en", "jack checked by Okonkwo"), ("es", "sin corrosión")])
def test_a_name_or_a_denial_holds_nothing(code, text):
    assert judge_remark(text, Vocabulary(code)) is Remark.HARMLESS
