"""How unlikely a word is in each language, which shows whether its bytes were decoded with the right code page.

A cost is in bits: roughly, how many coin tosses it would take to hit on the word by chance. Costs of different
languages can therefore be added and compared. The letter lists are model-compiled, not counted from a corpus.
"""

import re
import unicodedata
from dataclasses import dataclass
from itertools import pairwise
from typing import Protocol

from stressfield.patterns import deferred

_ASCII_LETTER = 4.5
_USUAL_LETTER, _RARE_LETTER, _FOREIGN_LETTER = 5.0, 8.0, 16.0
_USUAL_IDEOGRAPH, _STANDARD_IDEOGRAPH, _RARE_IDEOGRAPH = 8.5, 14.0, 22.0
_USUAL_SYMBOL, _RARE_SYMBOL, _NOT_TEXT = 6.0, 16.0, 30.0
_MISSPELLING = 9.0
_CAPITAL = 1.0

_WESTERN_SYMBOLS = "°±²³µ×–—“”‘’«»½¼¾€£ºª©®§·…´\xa0Øø"
_EASTERN_SYMBOLS = "，。、：；（）％－～・／＃±°℃×μΦφΔ△①②③④○㎜㎡㎟\u3000"
# "³" is the Polish "ł" in the wrong code page, but it also ends a unit such as "m³".
_SYMBOL_AS_A_LETTER = deferred(r"[²³£½¼¾±×§·][^\W\d_²³]|[^\W\d_]£|[^\W\d_mntMNT][²³]")
_BESIDE_LATIN_LETTERS = deferred("[a-z][^\0-\x7f]|[^\0-\x7f][a-z]|(?<=[A-Z]{4})[^\0-\x7f]|[^\0-\x7f][A-Z]+$")
_VIETNAMESE_TONES = "\u0300\u0301\u0303\u0309\u0323"
_VIETNAMESE_SYLLABLE = deferred(
    "(?:ngh?|[cgknpt]h|tr|gi|qu|[bcdđghklmnprstvx])?"
    f"[aăâeêioôơuưy]{{0,2}}(?:[aăâeêioôơuưy][{_VIETNAMESE_TONES}]?|[àáèéíóùú])[aeêiouy]{{0,2}}"
    "(?:ng|nh|ch|[cmnpt])?"
)


class Spelling(Protocol):
    """One language's way of writing."""

    def cost(self, word: str) -> float:
        """For a run of letters and of characters outside ASCII."""


@dataclass(frozen=True)
class Latin:
    """A language that adds a few accented letters to ASCII."""

    usual: str
    rare: str = ""
    misspelt: str = "(?!)"  # a pattern for what the language does not write

    def cost(self, word: str) -> float:
        """Accents stand singly among plain letters."""
        lowered = word.replace("İ", "ı").lower()
        cost = sum(map(self._character_cost, lowered)) + _shape_cost(word)
        cost += _MISSPELLING * len(re.findall(self.misspelt, lowered))
        if len(word) > 1 and all(not letter.isascii() and letter.isalpha() for letter in word):
            cost += _MISSPELLING
        return cost + 2 * sum(not first.isascii() and not second.isascii() for first, second in pairwise(word))

    def _character_cost(self, character: str) -> float:
        if character in self.usual:
            return _USUAL_LETTER
        if character in self.rare:
            return _RARE_LETTER
        return _other_cost(character, _WESTERN_SYMBOLS)


class Vietnamese:
    """Each word is one syllable. Windows-1258 writes most tones as a separate mark after the vowel."""

    _LETTERS = Latin("ăâêôơưđàáèéíóùú" + _VIETNAMESE_TONES)

    def cost(self, word: str) -> float:
        """So few strings are syllables that finding one is good evidence."""
        if _VIETNAMESE_SYLLABLE.fullmatch(word.lower()):
            return _ASCII_LETTER * len(word) + _shape_cost(word)
        has_accent = any(not character.isascii() and character not in _WESTERN_SYMBOLS for character in word)
        return self._LETTERS.cost(word) + (_MISSPELLING if has_accent else 0)


class Russian:
    """Every letter of a word is outside ASCII."""

    _COSTS = (
        dict.fromkeys("оеаинтсрвлк", 4.0)
        | dict.fromkeys("мдпуяыьгзбч", 5.5)
        | dict.fromkeys("йхжшюцщэф№", 7.5)
        | dict.fromkeys("ъёіїє", 10.0)
    )
    _MISSPELT = deferred("[a-z][а-я]|[а-я][a-z]|^[ьъы]|[аеиоуыэюяьй][ьъы]|[бвгджзклмнпрстфхцчшщ]{5}")

    def cost(self, word: str) -> float:
        """Latin letters do not stand among Cyrillic ones."""
        lowered = word.lower()
        letters = sum(self._COSTS.get(letter) or _other_cost(letter, _WESTERN_SYMBOLS) for letter in lowered)
        return letters + _shape_cost(word) + _MISSPELLING * len(self._MISSPELT.findall(lowered))


@dataclass(frozen=True)
class EastAsian:
    """A language with two bytes to a character. Its national standard keeps the everyday characters together."""

    codec: str
    everyday_codes: range
    usual: str

    def cost(self, word: str) -> float:
        """An accent and the letter after it can decode as one ideograph, which then stands inside a Latin word."""
        return sum(map(self._character_cost, word)) + _MISSPELLING / 2 * len(_BESIDE_LATIN_LETTERS.findall(word))

    def _character_cost(self, character: str) -> float:
        if character in self.usual or character in _EASTERN_SYMBOLS:
            return _USUAL_IDEOGRAPH
        if "ｦ" <= character <= "ﾟ":  # half-width katakana, one byte each, which older Japanese loggers write
            return _RARE_LETTER
        if character.isascii() or not character.isalpha():
            return _other_cost(character, "")
        code = int.from_bytes(character.encode(self.codec, "replace"))
        return _STANDARD_IDEOGRAPH if code in self.everyday_codes else _RARE_IDEOGRAPH


def _other_cost(character: str, usual_symbols: str) -> float:
    if character.isascii():
        return _ASCII_LETTER
    if character in usual_symbols:
        return _USUAL_SYMBOL
    if character == "\ufffd" or unicodedata.category(character).startswith("C"):
        return _NOT_TEXT
    return _FOREIGN_LETTER if character.isalpha() else _RARE_SYMBOL


def _shape_cost(word: str) -> float:
    """Capitals in mid-word, and symbols in the place of letters, are what a wrong code page leaves."""
    cost = 0.0
    if not any(letter.isascii() for letter in word):  # a pair of bytes often decodes as two capitals
        cost += _CAPITAL * sum(letter.isupper() for letter in word[1:])
    for first, second in pairwise(word):
        if first.islower() and second.isupper() and not (first.isascii() and second.isascii()):
            cost += _MISSPELLING
    return cost + _MISSPELLING * len(_SYMBOL_AS_A_LETTER.findall(word))


WESTERN = (
    Latin("äöüß"),  # German
    Latin(
        "éèàê", "çâîôûùëïœ", "à[a-z]|[ij]ê|ê(?![tmlncvpq][a-zéè]|t$)|êt[oy]|[kw]|[^o]ù|è$|œ(?![ui])|^[èëïû]."
    ),  # French
    Latin("áéíóñ", "úü¿¡", "ñ(?![aeiouáéíóú])|.[¿¡]|[¿¡]$|[¿¡][a-z]*[wky]"),  # Spanish
    Latin("ãçáéíó", "õêâôúà", "ê(?![nsm]|$)|iê(?!nc)|[wky]|[cs]z|ç(?![aouãõáóú])|õ(?!e)|à[a-rt-z]"),  # Portuguese
    Latin("àèòù", "ìé", "[àèòùì][a-z]"),  # Italian
    Latin("åäö", "é"),  # Swedish
    Latin("ëé", "ïèöü"),  # Dutch
    Latin("åø", "æé", "[aeiouy]æ|[cś]iæ"),  # Danish and Norwegian names
)
POLISH = (Latin("łęąóżś", "ćńź", "[ńćś][aeiouyąęó]|^[ąęń]|[aeouy][ąę]|[vqx]|łi"),)
TURKISH = (Latin("ıüşçğö", "âî", "^ğ|[wqx]"),)
VIETNAMESE = (Vietnamese(),)
RUSSIAN = (Russian(),)

# The commonest characters of each language, then those of the trade and of people's names.
_CHINESE = (
    "的一是不了在人有我他中大上到地也子和要下以生自年可出就分成能方多行前所本用道面起定都同天工作高日月期"
    "度理心实二三四五六七八九十第次量力加重表外名部正常合格未已完天水平小左右南北西端跨孔束梁板柱墩台桥路"
    "号值差伸引算控制油泵千斤索筋施序初始最回移位置直曲段片根果核查注滑裂漏偏率百比持荷程均器具班夹顶底腹"
    "王李林周黄吴徐朱高何郭"
)
SIMPLIFIED_CHINESE = (
    EastAsian(
        "gb18030",
        range(0xB0A1, 0xD7FA),
        _CHINESE + "这个们来为国说时对会过发后里经现长张拉钢绞线预应设计测论压锚编缩丝断备记录员监标准误总结读数"
        "项单号东混凝土强摩阻检验浆刘陈杨赵孙马箱横纵竖向异无",
    ),
)
TRADITIONAL_CHINESE = (
    EastAsian(
        "cp950",
        range(0xA440, 0xC67F),
        _CHINESE + "這個們來為國說時對會過發後裡經現長張拉鋼絞線預應設計測論壓錨編縮絲斷備記錄員監標準誤總結讀數"
        "項單號東混凝土強摩阻檢驗漿劉陳楊趙孫馬箱橫縱豎向異無實腱鍵橋樑頂夾註",
    ),
)
JAPANESE = (
    EastAsian(
        "cp932",
        range(0x889F, 0x9873),
        "".join(map(chr, [*range(ord("ぁ"), ord("ん") + 1), *range(ord("ァ"), ord("ヶ") + 1)]))
        + "ー日一人年大十二本中長出三時行見月分後前生間上東下高外内左右南北西側端主桁横縦締床版橋鋼材線緊張力圧伸"
        "量計算設測定実値差番号管理備考合格良否判結果工事名荷重摩擦係数断面積位置方向田山川藤佐木井村野異常",
    ),
)
KOREAN = (
    EastAsian(
        "cp949",
        range(0xB0A1, 0xC8FF),
        "이다는의에을고하가지기로한서은사도리자대시인수일어정나아를전부상적으해보제주장구소성스동과원라있게만그들"
        "여위조화문연경공비신계무면요내우중개관치세거유용간실미마학선방분진모트산체물단교결차행명회재식발저업작검"
        "번호텐던강긴력압량율률측설오판합격불양좌쪽슬래브더거케블쉬덕착잭늘음파끊짐없및값길초종료완확날짜담당김박최"
        "북남층편끝형론준변현",
    ),
)
