<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.activestim</groupId><artifactId>activestim</artifactId><version>1.0.0</version>
  </parent>
  <artifactId>activestim-tests</artifactId>
  <name>ActiveStim end-to-end tests and benchmarks</name>

  <dependencies>
    <dependency>
      <groupId>org.activestim</groupId><artifactId>activestim-core</artifactId><version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jmh</groupId><artifactId>jmh-core</artifactId><version>1.37</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jmh</groupId><artifactId>jmh-generator-annprocess</artifactId><version>1.37</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
