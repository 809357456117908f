<?xml version="1.0" encoding="UTF-8"?>
<archetype-descriptor xmlns="https://maven.apache.org/plugins/maven-archetype-plugin/archetype-descriptor/1.1.0"
                      name="liverecord-archetype">
  <fileSets>
    <fileSet filtered="true" packaged="true" encoding="UTF-8">
      <directory>src/main/java</directory>
    </fileSet>
    <fileSet filtered="true" packaged="true" encoding="UTF-8">
      <directory>src/test/java</directory>
    </fileSet>
    <fileSet>
      <directory>src/main/resources</directory>
    </fileSet>
    <fileSet>
      <directory>src/main/webapp</directory>
    </fileSet>
    <fileSet>
      <directory>src/test/resources</directory>
    </fileSet>
    <fileSet>
      <directory/>
      <includes>
        <include>payara.txt</include>
        <include>README.md</include>
      </includes>
    </fileSet>
  </fileSets>
</archetype-descriptor>
