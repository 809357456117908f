package io.liverecord.internal.schema;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.config.Settings;
import io.liverecord.internal.model.AttributeSet;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.model.Models;
import io.liverecord.internal.model.fixture.Values;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class OrderingsTest {
    private final Models models = Models.ofAnnotated(List.of(Values.classes()), Settings.of(Map.of()));

    @Test
    void eachAttributeIsOrderedByItsType() {
        assertThat(orderings("Simple", true, "price", "text", "total", "colour"))
                .contains(
                        "\"id\":\"number\"",
                        "\"price\":\"number\"",
                        "\"total\":\"number\"",
                        "\"text\":\"linguistic\"",
                        "\"colour\":[\"RED\",\"GREEN\"]");
        assertThat(orderings("Moments", true, "born", "moment"))
                .contains("\"born\":\"binary\"", "\"moment\":\"instant\"");
        assertThat(orderings("Rich", false, "home"))
                .contains("\"home_point_x\":\"number\"", "\"home_streetName\":\"binary\"")
                .doesNotContain("doorCode");
    }

    @Test
    void whatTheViewerMayNotQueryIsNotNamed() {
        assertThat(orderings("Simple", true, "price")).doesNotContain("text");
        assertThat(Orderings.json(model("Simple"), AttributeSet.NONE, true)).isEqualTo("{}");
    }

    private String orderings(String name, boolean linguistic, String... queryable) {
        Model model = model(name);
        AttributeSet attributes = model.setOf(model.attributes().stream()
                .filter(attribute -> Set.of(queryable).contains(attribute.name()))
                .collect(Collectors.toSet()));
        return Orderings.json(model, attributes, linguistic);
    }

    private Model model(String name) {
        return Objects.requireNonNull(models.live(name));
    }
}
