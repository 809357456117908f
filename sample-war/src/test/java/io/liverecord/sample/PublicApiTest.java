package io.liverecord.sample;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;

class PublicApiTest {
    @Test
    void theSampleUsesOnlyThePublicApi() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAPackage("io.liverecord.internal..")
                .check(new ClassFileImporter().importPackages("io.liverecord.sample"));
    }
}
