package io.liverecord.it.policies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.liverecord.it.extra.policies.Memo;
import io.liverecord.it.extra.policies.RolePolicies;
import io.liverecord.it.extra.policies.WrongClasses;
import io.liverecord.it.extra.policies.WrongPolicies;
import io.liverecord.it.harness.DeploymentFailure;
import io.liverecord.it.harness.OnServer;
import io.liverecord.it.harness.TestApp;
import io.liverecord.it.harness.TestWar;
import org.jboss.shrinkwrap.api.asset.StringAsset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeploymentIT extends OnServer {
    @Test
    void aBadSettingFailsTheDeployment() {
        assertRefused(
                TestWar.named("bad-setting").classes(Memo.class).setting("liverecord.naming", "kebab"),
                "but must be identity or snake_case");
    }

    @Test
    void mistakesInPoliciesFailTheDeploymentTogether() {
        assertRefused(
                TestWar.named("bad-policies").classes(Memo.class, WrongPolicies.class),
                "which is not a persistent attribute of Memo. Did you mean",
                "Memo has two policies",
                "Use Dependency.on(Class) instead");
    }

    @Test
    void soDoMistakesInClassesThatAreNotBeans() {
        assertRefused(
                TestWar.named("bad-classes").classes(Memo.class, WrongClasses.class),
                "NoEntity has @LiveRecord, but is not an entity",
                "NoBean is a policy, but not a CDI bean");
    }

    @ParameterizedTest
    @ValueSource(strings = {"annotated", "all"})
    void policiesAndRolesAreFoundInEitherDiscoveryMode(String mode) {
        try (TestApp app = deploy(
                discovering(mode).classes(Memo.class, RolePolicies.class).setting("liverecord.roles", "in-setting"))) {
            assertThat(app.as("ann", "on-policy", "on-method", "in-setting")
                            .get("live-record/schema")
                            .body())
                    .contains("\"heading\"");
            assertThat(app.as("bob", "on-policy").get("live-record/schema").body())
                    .isEqualTo("{\"models\":{}}");
        }
    }

    private static TestWar discovering(String mode) {
        String beans =
                "<beans xmlns='https://jakarta.ee/xml/ns/jakartaee' version='4.0' bean-discovery-mode='" + mode + "'/>";
        return TestWar.named("discovery-" + mode).customise(war -> {
            war.delete("WEB-INF/beans.xml");
            war.addAsWebInfResource(new StringAsset(beans), "beans.xml");
        });
    }

    private void assertRefused(TestWar war, String... messages) {
        assertThatThrownBy(() -> deploy(war).close())
                .isInstanceOf(DeploymentFailure.class)
                .hasMessageContainingAll(messages);
    }
}
